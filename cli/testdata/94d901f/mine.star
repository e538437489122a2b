# elastic: a fit that keeps the spectrum whole. A request cuts a fibre if it leaves idle
# slots on both of its sides there. Take the place that uses and cuts the least.
#
#   lambdaloss compare elastic assignment=first_fit,examples/policies/fewest_cuts.star erlangs=200

def cuts(path, start):
    end = start + path.width
    return len([f for f in path.fibres if start > 0 and end < len(f.free) and f.free[start - 1] and f.free[end]])

def place(request):
    best, least = None, None
    for i, path in enumerate(request.paths):
        used = path.width * len(path.fibres)
        if least != None and used > least[0]:
            continue
        previous = -2
        for start in path.starts:
            if start != previous + 1:  # only the low end of each idle run is worth a look
                cost = (used + cuts(path, start), start)
                if least == None or cost < least:
                    best, least = (i, start), cost
            previous = start
    return best
