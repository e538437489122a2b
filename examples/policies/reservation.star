# network and elastic: trunk reservation that spares only the detours with more hops.
# The key reserve treats every path after the first alike.
#
#   lambdaloss compare network assignment=first_fit,examples/policies/reservation.star policy_parameter=1 paths=3 conversion=full erlangs=300 link_delay=0

def place(request):
    fewest = min([len(path.fibres) for path in request.paths])
    for i, path in enumerate(request.paths):
        if not path.starts:
            continue
        left = min([fibre.idle for fibre in path.fibres]) - path.width
        if len(path.fibres) == fewest or left >= request.parameter:
            return i, path.starts[0]
    return None
