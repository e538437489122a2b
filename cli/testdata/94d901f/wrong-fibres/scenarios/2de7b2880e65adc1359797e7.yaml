system: elastic
title: "Routing, modulation and spectrum assignment on a flexible grid"
folder: "/study"             # paths are relative to this; without it, to this file

topology: "ring-fibres.csv"  # nsfnet, nsfnet22, cost239, usnet, jpn48, ring:N, line:N, torus:RxC or a file
topology_as: auto            # what the topology file is and which of its columns to use, in terms joined by +
demands: auto                # weights of the pairs; gravity multiplies their nodes' weights; auto is the topology file's own, else uniform
demands_as: auto             # what the demands file is and which of its columns to use, in terms joined by +
node_weights: degree         # each node's weight under demands=gravity
erlangs: 30                  # total request rate times holding_mean, in erlangs
slots: 12                    # slots per fibre; auto is the topology file's number for the link, else 100
holding_mean: 0.1            # mean data time, in seconds
# holding_time: exp          # shape of the holding times; their mean stays
# periods: auto              # one shape for all periods; gamma:0.25,0.5,1 lists three
link_delay: 0                # one-way delay of a link; length is 5 µs per km, in seconds
routing: length              # what makes a route short (hops | length)
ties: shorter                # among equally short paths the node names decide, or first the other of hops and length (names | shorter)
paths: auto                  # shortest paths that a pair may use; auto is 5, or all of a path_file's
path_file: none              # each pair's paths in order, in place of routing
duplex: one_way              # a connection holds one direction of a link, or both (one_way | both_ways)
path_choice: in_order        # which of the paths with room is taken (in_order | least_loaded | lowest_slot)
reserve: 0                   # slots that each fibre must keep idle for a path other than the first to be taken
assignment: first_fit        # which slot a request takes (random | first_fit | most_used | least_used | last_fit | best_fit | exact_fit | FILE.star)
policy_parameter: 0          # a number for a policy of your own, such as a threshold
conversion: none             # slot conversion at every node (none | full)
converters_at: none          # the nodes with full conversion
retries: 0                   # further rounds after all paths have failed
retry_delay: 0.1             # mean of the exponential wait before a retry, in seconds
# bit_rates: 25..100         # sizes of the requests, in Gb/s
# modulations: 4:625+3:1250+2:2500+1:inf # bits per symbol and reach of each format; a path uses the highest that reaches
# slot_width: 12.5           # width of a slot, in GHz
guard_slots: 0               # slots added to each request
request_slots: "2..5"        # widths before the guard, in place of bit rates and modulations
holding_cutoff: none         # longer holding times are drawn again, which lowers the true load, in means
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: 10000              # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

# To sweep a key, give it a list: [a, b, c], or 0.1, 0.2, ..., 0.9
