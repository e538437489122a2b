system: network
title: "Beyond Alparslan et al.: what does the faster release gain?"
topology: nsfnet
wavelengths: 16
erlangs: 150
holding_mean: 0.1
arrivals: 3e6
# compare pairs the values of the first key.
sweep:
  release: [source, node]
  link_delay: [1ms, 2ms, 5ms, 10ms, 20ms, 50ms]
