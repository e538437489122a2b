system: hybrid
title: "A switch that carries both bursts and circuits"

sources: 10                  # on/off sources (M)
wavelengths: 5               # output wavelengths (K)
duration_ratio: 100          # mean circuit length over mean burst length (μb/μc)
# load: 1                    # normalised intensity (M/K)(ρb+ρc), in erlangs per wavelength
# burst_share: 0.5           # share of requests that are bursts (λb/λ)
# burst_load: auto           # ρb; with circuit_load, in place of load and burst_share, in erlangs per idle source
# circuit_load: auto         # ρc; with burst_load, in erlangs per idle source
on_period: "gamma:4"         # shape of the on periods; their mean stays
off_period: exp              # shape of the off periods; their mean stays
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: 10000              # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

# To sweep a key, give it a list: [a, b, c], or 0.1, 0.2, ..., 0.9
