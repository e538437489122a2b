system: network
title: "Lightpath set-up by destination-initiated reservation (Alparslan et al.)"

topology: "ring:4"           # nsfnet, nsfnet22, cost239, usnet, jpn48, ring:N, line:N, torus:RxC or a file
topology_as: auto            # what the topology file is and which of its columns to use, in terms joined by +
demands: auto                # weights of the pairs; gravity multiplies their nodes' weights; auto is the topology file's own, else uniform
demands_as: auto             # what the demands file is and which of its columns to use, in terms joined by +
node_weights: degree         # each node's weight under demands=gravity
erlangs: 10                  # total request rate times holding_mean, in erlangs
wavelengths: 4               # wavelengths per fibre; auto is the topology file's number for the link, else 16
holding_mean: 0.1            # mean data time, in seconds
# holding_time: exp          # shape of the holding times; their mean stays
# periods: auto              # one shape for all periods; gamma:0.25,0.5,1 lists three
link_delay: 0.01             # one-way delay of a link; length is 5 µs per km, in seconds
routing: hops                # what makes a route short (hops | length)
ties: names                  # among equally short paths the node names decide, or first the other of hops and length (names | shorter)
paths: 2                     # shortest paths that a pair may use; auto is 1, or all of a path_file's
path_file: none              # each pair's paths in order, in place of routing
duplex: one_way              # a connection holds one direction of a link, or both (one_way | both_ways)
path_choice: in_order        # which of the paths with room is taken (in_order | least_loaded | lowest_slot)
reserve: 0                   # wavelengths that each fibre must keep idle for a path other than the first to be taken
assignment: random           # which wavelength a request takes (random | first_fit | most_used | least_used | last_fit | best_fit | exact_fit | FILE.star)
policy_parameter: 0          # a number for a policy of your own, such as a threshold
conversion: none             # wavelength conversion at every node (none | full)
converters_at: none          # the nodes with full conversion
retries: 1                   # further rounds after all paths have failed
retry_delay: 0.1             # mean of the exponential wait before a retry, in seconds
seed: 1                      # sets every random stream
confidence: 0.95             # confidence level of the intervals
precision: 0.01              # relative half-width of overall blocking at which to stop
max_arrivals: auto           # stop here if the precision is not reached; auto is a few seconds' worth
arrivals: 10000              # measure exactly this many arrivals, instead of stopping at a precision
engine: auto                 # calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses (auto | calendar | jump | splitting)
rng: pcg                     # random number generator (pcg | xsl-rr)

# To sweep a key, give it a list: [a, b, c], or 0.1, 0.2, ..., 0.9
