package campaign

import "github.com/lambdaloss/lambdaloss/internal/systems"

// firstMeeting returns the first place that meets the target, or Last+1. It has
// then tried that place and the one before. It strides outwards from the start,
// since models cost more, or cannot be solved, far from where the user is.
func firstMeeting(l systems.Line, meets func(place int) (bool, error)) (int, error) {
	missed, met := -1, l.Last+1
	for place, stride := l.Start, l.Stride; met-missed > 1; stride *= 2 {
		ok, err := meets(place)
		if err != nil {
			return 0, err
		}
		if ok {
			met = place
		} else {
			missed = place
		}
		switch {
		case missed < 0:
			place = max(met-stride, 0)
		case met > l.Last:
			place = min(missed+stride, l.Last)
		default:
			place = (missed + met) / 2
		}
	}
	return met, nil
}
