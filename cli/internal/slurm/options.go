package slurm

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// These of sbatch's options take no value, or take one only after "=". All others take one.
var (
	bareOptions = strings.Fields(`contiguous exclusive get-user-env help hold ignore-pbs nice no-kill no-requeue oom-kill-step overcommit
		oversubscribe parsable propagate quiet reboot requeue spread-job stepmgr test-only usage use-min-nodes verbose version wait`)
	bareLetters = map[rune]string{'h': "help", 'H': "hold", 'k': "no-kill", 'O': "overcommit", 'Q': "quiet", 's': "oversubscribe", 'v': "verbose", 'V': "version", 'W': "wait"}
	// watchedLetters take a value, and matter here.
	watchedLetters = map[rune]string{'a': "array", 'M': "clusters", 'o': "output"}
)

// options are the user's for sbatch, sorted by what they mean for an array and its merge.
type options struct {
	common []string
	// output is the pattern of the tasks' logs, if the user has one.
	output string
	// clusters are those that may take the array. The merge must follow it to one of them.
	clusters string
	// quiet would hide the job number that the merge waits on, and wait would hold the merge back.
	quiet, wait bool
}

func parseOptions(words []string) (o options, err error) {
	words = slices.Clone(words)
	for len(words) > 0 && err == nil {
		word := words[0]
		words = words[1:]
		var name, value string
		var hasValue bool
		switch {
		case len(word) < 2 || word[0] != '-' || word == "--":
			return o, fmt.Errorf("sbatch would take %s for a script; after --, give only its options, and put keys before the --", text.Quote(word))
		case word[1] == '-':
			name, value, hasValue = strings.Cut(word[2:], "=")
			name = unabbreviated(name)
		case word[1] != 'k' && len(word) > 2 && bareLetters[rune(word[1])] != "": // several letters in one word
			words = append([]string{word[:2], "-" + word[2:]}, words...)
			continue
		default:
			name, value, hasValue = cmp.Or(bareLetters[rune(word[1])], watchedLetters[rune(word[1])]), word[2:], len(word) > 2
		}
		typed := []string{word}
		if !hasValue && !slices.Contains(bareOptions, name) {
			if len(words) == 0 {
				return o, fmt.Errorf("sbatch's %s needs a value", word)
			}
			value, typed, words = words[0], append(typed, words[0]), words[1:]
		}
		err = o.take(name, value, typed)
	}
	return o, err
}

// unabbreviated spells out a long option, which sbatch lets one shorten.
func unabbreviated(name string) string {
	if name == "cluster" { // sbatch's other name for it, and no short form of cluster-constraint
		return "clusters"
	}
	known := append([]string{"array", "output", "wrap"}, bareOptions...)
	if i := slices.IndexFunc(known, func(full string) bool { return strings.HasPrefix(full, name) }); i >= 0 && len(name) > 1 && !slices.Contains(known, name) {
		return known[i]
	}
	return name
}

func (o *options) take(name, value string, typed []string) error {
	switch name {
	case "array", "wrap":
		return fmt.Errorf("sbatch's --%s is set by submit itself; use --tasks to limit the array, and --throttle for %%N", name)
	case "test-only", "help", "usage", "version":
		return fmt.Errorf("with --%s, sbatch sends no job; submit --dry-run shows what would be sent", name)
	case "quiet":
		o.quiet = true
	case "wait":
		o.wait = true
	case "clusters":
		o.clusters = value
	case "output":
		o.output = value
	default:
		o.common = append(o.common, typed...)
	}
	return nil
}

// environment lacks the variables that would make the merge an array, or have the array waited for.
func environment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SBATCH_ARRAY_INX=") || strings.HasPrefix(variable, "SBATCH_WAIT=")
	})
}
