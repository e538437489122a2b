system: tandem
title: "A burst-switched path under bursty traffic (Battestilli and Perros)"

links: 3                     # links on the path
wavelengths: 16              # wavelengths per link (W)
cross_load: 8                # traffic that enters the first link, in erlangs
cross_scv: 4                 # squared coefficient of variation of its gaps (c²); 1 is Poisson
cross_on_fraction: 0.3       # share of time that it is on (r)
local_load: 1                # traffic that enters each later link, in erlangs
local_scv: 4                 # squared coefficient of variation of its gaps (c²); 1 is Poisson
local_on_fraction: 0.3       # share of time that it is on (r)
holding: independent         # a fresh time on each link in turn, or one interval on all (independent | carried)
holding_time: det            # shape of the holding times; their mean stays
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: auto               # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

# To sweep a key, give it a list: [a, b, c], or 0.1, 0.2, ..., 0.9
