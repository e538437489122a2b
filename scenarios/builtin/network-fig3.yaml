system: network
title: "Alparslan et al., Figure 3: blocking of every pair on NSFNET, with uniform demand"
# The paper prints neither its demand matrix nor its total load.
topology: nsfnet
demands: uniform
wavelengths: 16
holding_mean: 0.1
link_delay: 10ms
arrivals: 2e7
sweep:
  erlangs: [60, 150]
