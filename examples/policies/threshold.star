# node: save the last converters for packets that leave their fibre room for others.
#
#   lambdaloss compare node policy=far,examples/policies/threshold.star policy_parameter=2 converters=8 load=0.6

def convert(request):
    idle = len([b for b in request.busy if not b])

    # A packet that takes a fibre's last wavelengths may cost a later one that needs no converter.
    if request.free_converters <= request.parameter and idle <= 2:
        return None

    # Otherwise do as the policy far does, on a circular band.
    size = len(request.busy)

    def distance(wavelength):
        steps = abs(wavelength - request.wavelength)
        return min(steps, size - steps)

    return max(request.candidates, key = distance)
