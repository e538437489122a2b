system: network
title: "Lightpath set-up by destination-initiated reservation (Alparslan et al.)"

topology: "line:3"           # nsfnet, ring:N, line:N, torus:RxC or a file
demands: auto                # weights of the pairs; auto is the topology file's own, else uniform
erlangs: 60                  # total request rate times holding_mean, in erlangs
wavelengths: 16              # wavelengths per fibre (W)
holding_mean: 0.1            # mean data time, in seconds
holding_time: exp            # shape of the holding times; their mean stays
link_delay: 0.01             # one-way delay of a link; length is 5 µs per km, in seconds
routing: hops                # what makes a route short (hops | length)
paths: 1                     # shortest paths tried in order
conversion: none             # wavelength conversion at the nodes (none | full)
retries: 0                   # further rounds after all paths have failed
retry_delay: 0.1             # mean of the exponential wait before a retry, in seconds
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: 10000              # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

sweep:                       # every combination; the last key is the x axis
  assignment: [random, first_fit] # which wavelength the destination picks (random | first_fit | most_used | least_used)
