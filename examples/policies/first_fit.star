# network and elastic: the built-in first_fit, to start a policy of your own from.

def place(request):
    for i, path in enumerate(request.paths):
        if path.starts:
            return i, path.starts[0]
    return None
