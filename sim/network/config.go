package network

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Assignment is a built-in rule for choosing a wavelength, or the first of a run of slots.
type Assignment int

// The built-in rules. Those by use count it over the whole network. All take the
// lowest place in a tie.
const (
	Random Assignment = iota // uniform over the starts that fit
	FirstFit
	MostUsed
	LeastUsed
	LastFit
	BestFit  // the low end of the smallest idle run that fits
	ExactFit // a run of just that width, or else first fit

	// CapacityLoss chooses the path too, and needs instant set-up. It is the heuristic known as
	// MSCL: the place that destroys the fewest starts on the first paths of all pairs.
	CapacityLoss
	// Priced does too. It takes the cheapest place, where a fibre's price rises as it fills.
	Priced
)

// PathChoice is a built-in rule for choosing among the paths with room. Ties go to the earlier path.
type PathChoice int

// The built-in rules.
const (
	InOrder     PathChoice = iota
	LeastLoaded            // most wavelengths idle on all its fibres, in its worst segment
	LowestSlot             // lowest start by the assignment
	HighestSlot            // highest end of the run that the assignment chooses
)

// mostSlots is the length of the longest set, enough for all bands of a fibre at 12.5 GHz.
const mostSlots = 4096

// Config describes a network and its traffic. On a flexible grid, read slot for wavelength.
type Config struct {
	Routes      *routes.Table
	Wavelengths int
	// LinkCounts lets a link that has its own number of wavelengths keep it.
	LinkCounts bool

	// Erlangs is the total request rate times HoldingMean, which is in seconds.
	Erlangs, HoldingMean float64
	Holding              sim.Shape
	// HoldingCutoff, if not zero, has holding times above that many means drawn
	// again. The request rate stays, so the true load falls.
	HoldingCutoff float64
	// A link's one-way delay is LinkDelay plus DelayPerKm times its length, in
	// seconds. Without any, set-up is instant.
	LinkDelay, DelayPerKm float64
	// ReleaseAtNode has the node at which RESV fails send RELEASE itself, and not leave that to the source.
	ReleaseAtNode bool

	Assignment Assignment
	// PathChoice must be InOrder under delay.
	PathChoice PathChoice
	// Reserve is how many wavelengths each fibre must keep idle for a path other than the first to be taken.
	Reserve int
	// Repack has a request that fits nowhere placed afresh with all connections, in an empty network and
	// the largest first. If one of them does not fit, nothing changes. It needs instant set-up.
	Repack bool
	// Conversion puts a full converter at every node, and ConvertersAt at the named ones.
	Conversion   bool
	ConvertersAt []string
	// Retries are further rounds over all paths, each after an exponential wait of mean RetryDelay.
	Retries    int
	RetryDelay float64

	// Plugin, if set, replaces Assignment. Placement replaces PathChoice and Reserve as well, and is handed Parameter and Parameters.
	Plugin     sim.AssignmentPolicy
	Placement  sim.PlacementPolicy
	Parameter  float64
	Parameters sim.Parameters
}

func (c *Config) holding() random.Shape { return random.Shape(c.Holding) }

func (c *Config) delay(fibre int) float64 { return c.LinkDelay + c.DelayPerKm*c.Routes.Link(fibre).Km }

func (c *Config) slots(fibre int) int {
	if own := c.Routes.Link(fibre).Wavelengths; c.LinkCounts && own > 0 {
		return own
	}
	return c.Wavelengths
}

func (c *Config) parallel(fibre int) int { return max(c.Routes.Link(fibre).Fibres, 1) }

func (c *Config) capacity(fibre int) int { return c.slots(fibre) * c.parallel(fibre) }

func (c *Config) bothWays() bool { return c.Routes.Fibres == len(c.Routes.Network.Links) }

// seesWholeNetwork says that a built-in assignment chooses the path too.
func (c *Config) seesWholeNetwork() bool {
	return c.Assignment >= CapacityLoss && c.Plugin == nil && c.Placement == nil
}

func (c *Config) countsUsage() bool {
	return c.Plugin != nil || c.Placement != nil || c.Assignment == MostUsed || c.Assignment == LeastUsed
}

// mostPaths is the most that any pair has.
func (c *Config) mostPaths() int {
	paths := 1
	for pair := range c.Routes.Pairs {
		paths = max(paths, c.Routes.Paths(pair))
	}
	return paths
}

// largest is the most that any fibre has of something.
func largest[T cmp.Ordered](c *Config, of func(fibre int) T) (most T) {
	for fibre := range c.Routes.Fibres {
		most = max(most, of(fibre))
	}
	return most
}

// longestSetup is the most seconds from a request to its last answer, for retry
// delays of their mean length.
func (c *Config) longestSetup() float64 {
	round := 2 * largest(c, c.delay) * float64(c.Routes.Longest*c.mostPaths())
	return round + float64(c.Retries)*(round+c.RetryDelay)
}

// Check says why [New] would refuse the configuration, at a small part of its cost.
func (c Config) Check() error {
	const mostSettingUp = 2e6 // a few hundred megabytes of messages
	if c.Routes == nil || len(c.Routes.Pairs) == 0 {
		return errors.New("the field Routes is missing; make it with routes.New")
	}
	err := errors.Join(
		engine.Within("Wavelengths", c.Wavelengths, 1, mostSlots),
		engine.Within("the largest link's number of wavelengths", largest(&c, c.slots), 0, mostSlots),
		engine.Load("Erlangs", c.Erlangs, 1e6), engine.Within("HoldingMean", c.HoldingMean, 1e-9, 1e9), c.holding().Check(),
		engine.Within("HoldingCutoff", c.HoldingCutoff, 0, math.Inf(1)),
		engine.Within("LinkDelay", c.LinkDelay, 0, 1e6), engine.Within("DelayPerKm", c.DelayPerKm, 0, 1e6),
		engine.Within("Assignment", c.Assignment, Random, Priced), engine.Within("PathChoice", c.PathChoice, InOrder, HighestSlot),
		engine.Within("Reserve", c.Reserve, 0, mostSlots),
		engine.Within("Retries", c.Retries, 0, 100), engine.Within("RetryDelay", c.RetryDelay, 0, 1e9))
	for _, name := range c.ConvertersAt {
		_, unknown := c.Routes.Network.Find(name)
		err = errors.Join(err, unknown)
	}
	if err != nil {
		return err
	}
	delayed, settingUp := largest(&c, c.delay) > 0, c.Erlangs*c.longestSetup()/c.HoldingMean
	return errors.Join(
		engine.Require(!delayed || c.PathChoice == InOrder, "under delay a PROBE sees one path, so they must be tried in order"),
		engine.Require(!delayed || !c.bothWays(), "links that are held both ways need instant set-up"),
		engine.Require(!delayed || !c.Repack, "repacking moves all connections at one instant, so it needs instant set-up"),
		c.checkWholeNetwork(delayed),
		engine.Require(settingUp <= mostSettingUp,
			fmt.Sprintf("up to %.2g requests would be setting up at once, and the limit is %.0g; are the times in seconds?", settingUp, mostSettingUp)))
}

func (c *Config) checkWholeNetwork(delayed bool) error {
	switch {
	case !c.seesWholeNetwork():
		return nil
	case delayed:
		return errors.New("under delay no node sees the whole network, so this assignment needs instant set-up")
	case c.PathChoice != InOrder || c.Reserve > 0:
		return errors.New("this assignment chooses the path itself, so it cannot honour a path choice or trunk reservation")
	case c.Assignment == CapacityLoss:
		return c.checkCapacityLoss()
	}
	return nil
}
