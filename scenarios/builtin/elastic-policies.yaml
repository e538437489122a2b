system: elastic
title: "The load that each policy supports at 0.1% blocking, on six benchmark settings"
routing: hops
paths: 50
arrivals: 3e5
alternatives:
  First fit: {}
  Highest slot: {assignment: last_fit, path_choice: highest_slot}
  Capacity loss: {assignment: capacity_loss}
  Priced: {assignment: priced}
  Repack: {repack: yes}
cases:
  - {case: DeepRMSA NSF, topology: nsfnet22, holding_cutoff: 2, erlangs: 200}
  - {case: DeepRMSA COST, topology: cost239, holding_cutoff: 2, erlangs: 520}
  - {case: GCN-RMSA, topology: usnet, holding_cutoff: 2, erlangs: 400}
  - {case: MaskRSA, topology: nsfnet22, duplex: both_ways, guard_slots: 0, slots: 80, bit_rates: 25..50, erlangs: 120}
  - {case: PtrNet-RSA-40, topology: nsfnet22, duplex: both_ways, guard_slots: 0, slots: 40, request_slots: 1, erlangs: 230}
  - {case: PtrNet-RSA-80, topology: nsfnet22, duplex: both_ways, guard_slots: 0, slots: 80, request_slots: "1:14+2:3+3:2+4:1", erlangs: 260}
