system: node
title: "Beyond Akar et al.: does a hot output starve the others of converters?"
fibres: 8
wavelengths: 8
converters: 8
range: full
load: 0.3
precision: 0.005
# A share of 0.125 is the even spread.
sweep:
  sharing: [node, link]
  hot_spot: [0.125, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
