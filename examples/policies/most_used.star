# network and elastic: the built-in most_used. On the first path with room, take the
# start whose slots are held on the most fibres of the whole network.
#
#   lambdaloss compare elastic assignment=first_fit,most_used,examples/policies/most_used.star erlangs=200

def place(request):
    usage = request.network.usage
    for i, path in enumerate(request.paths):
        if path.starts:
            width = path.width
            return i, max(path.starts, key = lambda start: sum(usage[start:start + width]))
    return None
