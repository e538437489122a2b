package lanes

import "golang.org/x/sys/cpu"

// available lists the forms that the processor has, in the order of levels.
func available() []form {
	forms := []form{{}}
	if cpu.X86.HasAVX2 {
		forms = append(forms, form{mixedAVX2, burstsAVX2})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasAVX512F {
		forms = append(forms, form{mixedAVX512, burstsAVX512})
	}
	return forms
}

// These are in steps_amd64.s. They take at least one step.

//go:noescape
func mixedAVX2(s *state, lanes, steps int)

//go:noescape
func burstsAVX2(s *state, lanes, steps int)

//go:noescape
func mixedAVX512(s *state, lanes, steps int)

//go:noescape
func burstsAVX512(s *state, lanes, steps int)
