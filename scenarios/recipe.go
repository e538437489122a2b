package scenarios

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// question is what a command takes besides the scenario.
type question struct {
	Goal   Goal   `json:"goal,omitzero"`
	Metric string `json:"metric,omitempty"`
	Scope  string `json:"scope,omitempty"`
}

func (c *campaign) digest() string {
	ids := make([]string, len(c.jobs))
	for i, j := range c.jobs {
		ids[i] = j.ID
	}
	return folder.Hash(strings.Join(ids, " "))
}

// recipe copies the input files into the folder, so that it holds all that the results come from.
func (c *campaign) recipe(into folder.Folder) (r *store.Recipe, err error) {
	s := c.scenario
	stored := func(settings keys.Settings) (plain []store.Setting) {
		for _, set := range settings {
			plain = append(plain, store.Setting{Key: set.Key.Name, Values: set.Values, File: set.File})
		}
		return plain
	}
	r = &store.Recipe{
		Command: c.command, System: s.setup.System.Name, Folder: s.setup.Folder, Settings: stored(s.setup.Settings),
		Copies: map[string]string{}, Plugins: s.setup.UsesPlugins(), Models: s.models(), Jobs: c.digest(),
	}
	for _, own := range s.setup.Cases {
		r.Cases = append(r.Cases, stored(own))
	}
	for _, a := range s.setup.Alternatives {
		r.Alternatives = append(r.Alternatives, store.Alternative{Name: a.Name, Settings: stored(a.Settings)})
	}
	for _, j := range c.jobs {
		for name := range j.inputs {
			if _, tried := r.Copies[name]; !tried {
				// A pipe has no copy, which only matters to a campaign that is then rebuilt, and that says so.
				r.Copies[name], _ = into.Copy("inputs", s.setup.Locate(name), 0)
			}
		}
	}
	r.Question, err = json.Marshal(c.asked)
	return r, err
}

// rebuild makes a folder's jobs again from a recipe, or from that of its current campaign.
func (f Folder) rebuild(ctx context.Context, recipeFile string) (*campaign, error) {
	const wayOut = "give the command that made the folder again"
	if recipeFile == "" {
		manifest, err := f.store().Manifest()
		if err != nil {
			return nil, keys.BadInput(err)
		}
		if recipeFile = manifest.RecipeFile; recipeFile == "" {
			return nil, keys.BadInput(fmt.Errorf("%s was written by an earlier version, which kept no jobs to run; %s", f.Dir, wayOut))
		}
	}
	r, err := f.store().Recipe(recipeFile)
	if err != nil {
		return nil, keys.BadInput(err)
	}
	if r.Plugins && len(f.Plugins) == 0 {
		return nil, keys.BadInput(fmt.Errorf("the campaign in %s has a policy written in Go or given as a Python function, so only its own program can go on with it", f.Dir))
	}
	c, err := f.fromRecipe(ctx, r)
	if err == nil && c.digest() != r.Jobs {
		err = errors.New("they come out as other jobs, so an input file or the program has changed")
	}
	if err != nil {
		return nil, fmt.Errorf("the jobs in %s cannot be made again: %w; %s", f.Dir, err, wayOut)
	}
	return c, nil
}

func (f Folder) fromRecipe(ctx context.Context, r *store.Recipe) (*campaign, error) {
	system := systems.Find(r.System)
	if system == nil {
		return nil, fmt.Errorf("this program has no system %s", text.Quote(r.System))
	}
	setup, setupErr := system.NewSetup(unwrap(f.Plugins))
	dir, dirErr := filepath.Abs(f.Dir)
	var asked question
	err := errors.Join(setupErr, dirErr, json.Unmarshal(r.Question, &asked))
	if err != nil {
		return nil, err
	}
	settings := func(plain []store.Setting) (all keys.Settings) {
		for _, set := range plain {
			key, unknown := setup.Key(set.Key)
			err, all = cmp.Or(err, unknown), append(all, keys.Setting{Key: key, Values: set.Values, Origin: keys.Origin{File: set.File}})
		}
		return all
	}
	var alternatives keys.Alternatives
	for _, a := range r.Alternatives {
		alternatives = append(alternatives, keys.Alternative{Name: a.Name, Settings: settings(a.Settings)})
	}
	if alternatives != nil {
		setup.Offer(alternatives)
	}
	setup.Folder, setup.Settings, setup.Copies = r.Folder, settings(r.Settings), map[string]string{}
	for _, own := range r.Cases {
		setup.Cases = append(setup.Cases, settings(own))
	}
	for name, kept := range r.Copies {
		if setup.Copies[name] = filepath.Join(dir, kept); kept == "" {
			err = fmt.Errorf("%s could not be copied", name)
		}
	}
	if err != nil {
		return nil, err
	}
	return (&Scenario{setup: setup, chosen: new(modelChoice(r.Models))}).plan(ctx, r.Command, asked)
}
