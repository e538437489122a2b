system: elastic
title: "Doherty et al., Appendix A: first fit on the DeepRMSA and GCN-RMSA benchmarks"
holding_cutoff: 2
precision: 0.01
cases:
  - {topology: nsfnet22, erlangs: [154, 168, 182, 196, 210, 250]}
  - {topology: cost239, erlangs: [368, 391, 414, 437, 460, 600]}
