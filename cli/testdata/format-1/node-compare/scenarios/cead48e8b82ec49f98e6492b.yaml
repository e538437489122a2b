system: node
title: "A packet switch with a shared pool of wavelength converters (Akar et al.)"

fibres: 8                    # input and output fibres (N)
wavelengths: 8               # wavelengths per fibre (M)
# converters: 16             # converters in the whole switch (R)
# converter_ratio: auto      # R/(NM), in place of converters, in converters per channel
load: 0.3                    # share of time an input channel is on (ρ), in erlangs per wavelength
range: circular              # which wavelengths a converter reaches (full | circular | noncircular)
degree: 4                    # even; a limited range reaches half this far to either side (d)
sharing: node                # one pool for the switch, or one per output fibre (node | link)
arrival_wavelength: own      # a packet has its channel's wavelength, or a fresh one as akar assumes (own | uniform)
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
  policy: [far, near]        # which idle wavelength in range a converted packet takes (far | near | random)
