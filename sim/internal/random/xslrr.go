package random

import "golang.org/x/exp/rand" //nolint:staticcheck // deprecated upstream; pinned, as the second generator

func xslRR(state []byte) func([]uint64) {
	var source rand.PCGSource
	_ = source.UnmarshalBinary(state) // fails only on fewer than 16 bytes
	return func(words []uint64) {
		local := source
		for i := range words {
			words[i] = local.Uint64()
		}
		source = local
	}
}
