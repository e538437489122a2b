//go:build !unix && !windows

package script

import "time"

var began = time.Now()

// processorTime can only be guessed here.
func processorTime() time.Duration { return time.Since(began) }
