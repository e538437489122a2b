package campaign

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
)

// Merge returns the campaign that was last started in a folder. It first completes the points that shards have shared.
func Merge(ctx context.Context, dir string) (*results.Campaign, error) {
	var problems []error
	folder := store.Store{Dir: dir, Notify: func(message string) { problems = append(problems, errors.New(message)) }}
	manifest, err := folder.Manifest()
	if err != nil {
		return nil, keys.BadInput(err)
	}
	c, missing, err := folder.Collect(manifest)
	if slices.ContainsFunc(missing, func(i int) bool { return manifest.Jobs[i].Divisible && folder.HasWork(manifest.Jobs[i].ID) }) {
		problems = append(problems, completeShared(ctx, folder, manifest.RecipeFile))
		c, missing, err = folder.Collect(manifest)
	}
	if len(missing) > 0 {
		var list strings.Builder
		for _, i := range missing {
			list.WriteString("\n  " + manifest.Jobs[i].Label)
		}
		err = fmt.Errorf("%s lacks %d of %d points; run or submit the scenario again, or give \"lambdaloss resume\" the folder, to compute them:%s",
			dir, len(missing), len(manifest.Jobs), &list)
	}
	return aligned(c), errors.Join(append(problems, err)...)
}

// completeShared is a shard with no share: it simulates nothing, and finishes the jobs whose replications are all there.
func completeShared(ctx context.Context, folder store.Store, recipeFile string) error {
	c, err := rebuild(ctx, folder, recipeFile)
	if err != nil {
		return err
	}
	begun := slices.DeleteFunc(c.jobs, func(j job) bool { return !j.Divisible || !folder.HasWork(j.ID) })
	_, err = c.execute(ctx, begun, Options{Out: folder.Dir, SplitPoints: true, Shards: 1})
	return err
}

// aligned gives points that an earlier release stored the keys of the newer points
// beside them, at their defaults, so that all points have the same keys.
func aligned(c *results.Campaign) *results.Campaign {
	if c == nil || len(c.Points) == 0 {
		return c
	}
	fullest := slices.MaxFunc(c.Points, func(a, b results.Point) int { return len(a.Params) - len(b.Params) })
	system := systems.Find(fullest.System)
	align := func(params *results.Params) {
		if len(*params) == len(fullest.Params) || system == nil {
			return
		}
		filled := slices.Clone(fullest.Params)
		for i, p := range filled {
			if own := slices.IndexFunc(*params, func(q results.Param) bool { return q.Key == p.Key }); own >= 0 {
				filled[i] = (*params)[own]
			} else if k, err := keys.Find(slices.Concat(system.Keys, systems.RunKeys), p.Key); err == nil {
				filled[i].Value = k.Usual()
			}
		}
		*params = filled
	}
	for i := range c.Points {
		align(&c.Points[i].Params)
	}
	for i := range c.Differences {
		align(&c.Differences[i].Params)
	}
	return c
}
