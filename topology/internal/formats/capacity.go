package formats

import (
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// The most that a file may give a link. A system may take fewer.
const maxWavelengths, maxFibres = 100_000, 10_000

// count reads how many wavelengths or fibres a link has: 0 if the file does not say.
func count(name, value string, most int) (int, error) {
	if isMissing(value) {
		return 0, nil
	}
	x, err := text.Number(value)
	if err != nil || x != math.Trunc(x) || x < 1 || x > float64(most) {
		return 0, fmt.Errorf("a link's %s must be a whole number from 1 to %d, not %s", name, most, text.Quote(value))
	}
	return int(x), nil
}

// setCapacity reads the link's wavelengths and fibres, either of which may be empty.
func (l *Link) setCapacity(wavelengths, fibres string) (err error) {
	if l.Wavelengths, err = count("wavelengths or slots", wavelengths, maxWavelengths); err != nil {
		return err
	}
	l.Fibres, err = count("fibres", fibres, maxFibres)
	return err
}
