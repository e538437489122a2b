system: port
title: "One output of a packet switch (Øverby)"

fibres: 4                    # input fibres (F)
wavelengths: 16              # wavelengths per fibre (W)
conversion: full             # full has FW sources on W servers, none has F on one (full | none)
load: 0.8                    # offered load (A), in erlangs per wavelength
sources: auto                # sources (S), in place of those that fibres gives
on_period: exp               # shape of the on periods; their mean stays
off_period: exp              # shape of the off periods; their mean stays
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: 10000              # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

sweep:                       # every combination; the last key is the x axis
  blocked: [dumped, cleared] # a blocked source stays on for its packet, or turns off at once (dumped | cleared)
