package random

// Alias draws an index with given weights in constant time (Walker's method).
// gonum's Categorical takes logarithmic time and an interface call per draw.
type Alias []aliasColumn

type aliasColumn struct {
	keep  Chance
	other int
}

// NewAlias builds the table for weights that sum to one.
func NewAlias(weights []float64) Alias {
	table := make(Alias, len(weights))
	height := make([]float64, len(weights))
	var short, tall []int
	file := func(i int) {
		if height[i] < 1 {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	for i, w := range weights {
		table[i] = aliasColumn{NewChance(1), i}
		height[i] = w * float64(len(weights))
		file(i)
	}
	for len(short) > 0 && len(tall) > 0 {
		taker, giver := short[len(short)-1], tall[len(tall)-1]
		short, tall = short[:len(short)-1], tall[:len(tall)-1]
		table[taker] = aliasColumn{NewChance(height[taker]), giver}
		height[giver] = height[giver] + height[taker] - 1
		file(giver)
	}
	return table
}

// Draw maps a word to an index.
func (a Alias) Draw(word uint64) int {
	i, rest := Pick(word, len(a))
	column := a[i]
	return column.other + (i-column.other)&-column.keep.Hit(rest)
}
