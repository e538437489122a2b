# elastic: fragmentation-aware. Slots that are busy on one fibre and idle on the next are
# of no use to a request that needs both. So take the end of an idle run that uses the
# fewest slots, and leaves the fewest idle on the fibres that lead to the path or on from it.
# policy.misalignment weighs the second against the first.
#
#   lambdaloss compare elastic assignment=first_fit,examples/policies/aligned.star erlangs=200

def adjoining(request, path):
    # The network's fibres follow it, so each path's are found once and kept.
    key = (request.source, request.target, path.rank)
    if key not in request.state:
        own = path.fibres
        request.state[key] = [
            g
            for f in own
            for g in f.neighbours
            if g not in own and (g.source == f.target) != (g.target == f.source)
        ]
    return request.state[key]

def place(request):
    weight = getattr(request.parameters, "misalignment", 0.1)
    best, least = None, None
    for i, path in enumerate(request.paths):
        width = path.width
        used = width * len(path.fibres)
        if not path.starts or least != None and used >= least:
            continue
        near = adjoining(request, path)
        for low, length in path.runs:
            for start in [low, low + length - width] if length >= width else []:
                cost = used + weight * sum([g.idle_in(start, width) for g in near])
                if (least == None or cost < least) and start in path.starts:
                    best, least = (i, start), cost
    return best
