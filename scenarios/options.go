package scenarios

import (
	"errors"
	"fmt"
)

// Options say where and with what a campaign runs. None of them changes a result.
type Options struct {
	// Workers is the number of cores to use; zero means all.
	Workers int
	// Out is a folder that keeps each point as it finishes, and running work every
	// few seconds. What is found there is not computed again.
	Out string
	// Shard, from 1 to Shards, restricts the run to that share of the points. It needs Out.
	Shard, Shards int
	// SplitPoints gives each shard a share of every point's replications instead, which
	// needs the key arrivals. [Merge] then completes the points.
	SplitPoints bool
	// Prepare only records the campaign in Out, for shards to compute.
	Prepare bool
	// Progress is told the share of the work that is done, and Notify of
	// doubts about the input, of what was found in Out and of what scripts print.
	// Either may be nil. Calls never overlap.
	Progress func(share float64)
	Notify   func(message string)
}

func (o Options) check() error {
	switch {
	case o.Workers < 0:
		return fmt.Errorf("workers is %d; it must be positive, or 0 for all cores", o.Workers)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("there is no shard %d/%d; shards count from 1 up to their number", o.Shard, o.Shards)
	case o.SplitPoints && o.Shards == 0:
		return errors.New("--split-points divides points among shards; give --shard I/N")
	case (o.Shards > 0 || o.Prepare) && o.Out == "":
		return errors.New("shards need a folder to share; give --out DIR")
	}
	return nil
}
