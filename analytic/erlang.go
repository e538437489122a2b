package analytic

// ErlangB returns the share of Poisson arrivals that find all servers busy and
// are lost. It holds for any distribution of holding times.
func ErlangB(servers int, erlangs float64) (float64, error) {
	if err := checkServers(servers); err != nil {
		return 0, err
	}
	if err := checkTraffic("erlangs", erlangs); err != nil {
		return 0, err
	}
	blocking := 1.0
	for n := 1; n <= servers && blocking > 0; n++ {
		lost := erlangs * blocking
		blocking = flush(lost / (float64(n) + lost))
	}
	return blocking, nil
}

// flush rounds the tiniest numbers to zero. Subnormal arithmetic is slow, and a
// decaying recurrence can stick at the smallest subnormal.
func flush(x float64) float64 {
	if x < 0x1p-1022 {
		return 0
	}
	return x
}
