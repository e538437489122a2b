package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// noModels is the name that chooses none.
const noModels = "none"

// modelChoice names the models to solve. Nil chooses all but those that would take too long.
type modelChoice []string

// WithModels returns the scenario with only the named models, or with none for "none".
// A model that is named is solved however long that takes. The choice changes no simulation
// but a search's, so points that were stored without a model gain it later.
func (s *Scenario) WithModels(names ...string) (*Scenario, error) {
	changed := *s
	var models modelChoice
	for _, name := range names {
		models = append(models, plainModel(name))
	}
	slices.Sort(models)
	if models = slices.Compact(models); len(models) == 0 || len(models) > 1 && slices.Contains(models, noModels) {
		return nil, &InputError{errors.New("give the names of some models, or just none")}
	}
	changed.chosen = &models
	return &changed, nil
}

func (s *Scenario) models() modelChoice {
	if s.chosen == nil {
		return nil
	}
	return *s.chosen
}

func (c modelChoice) has(model string) bool { return c == nil || c.names(model) }

func (c modelChoice) names(model string) bool { return slices.Contains(c, plainModel(model)) }

// plainModel is the form in which the names of models are matched.
func plainModel(name string) string { return strings.ReplaceAll(text.Fold(name), "_", "-") }

// checkModels refuses a model that no point has.
func (c *campaign) checkModels() error {
	allowed := []string{noModels}
	for _, j := range c.jobs {
		allowed = append(allowed, slices.DeleteFunc(slices.Clone(j.models), func(name string) bool { return slices.Contains(allowed, name) })...)
	}
	for _, name := range c.scenario.models() {
		if !slices.ContainsFunc(allowed, func(model string) bool { return plainModel(model) == name }) {
			return keys.BadInput(fmt.Errorf("there is no model %s here%s; allowed: %s", text.Quote(name), keys.Suggest(name, allowed), strings.Join(allowed, " | ")))
		}
	}
	if c.command == "model" && c.scenario.models().names(noModels) {
		return keys.BadInput(errors.New("without models there is nothing to solve; name some, or use run"))
	}
	return nil
}

// misses reports whether a record lacks a chosen model. One that was skipped is tried once more when it is named.
func (c modelChoice) misses(r *store.Record, model string) bool {
	return c.has(model) && slices.Contains(r.Unsolved, model) ||
		c.names(model) && !slices.Contains(r.Named, model) && slices.ContainsFunc(r.Points, func(p results.Point) bool {
			return p.Sizing == nil && slices.ContainsFunc(p.Warnings, func(w string) bool { return strings.HasPrefix(w, skipped(model)) })
		})
}

func (c modelChoice) missesSome(r *store.Record) bool {
	return slices.ContainsFunc(slices.Concat(r.Unsolved, c), func(model string) bool { return c.misses(r, model) })
}

func (c modelChoice) noteSolved(r *store.Record) {
	r.Unsolved = slices.DeleteFunc(r.Unsolved, c.has)
	r.Named = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.Named, c)))), func(name string) bool { return name == noModels })
}

// addModels solves the chosen models that a stored point lacks.
func (c *campaign) addModels(ctx context.Context, w workplace, r *store.Record, i int, j job) error {
	p, err := c.scenario.setup.Build(ctx, j.points[i])
	if err != nil {
		return err
	}
	missed := slices.DeleteFunc(slices.Clone(p.Models), func(m systems.Model) bool { return !w.models.misses(r, m.Name) })
	sheets, err := solveAll(ctx, w, missed, nil)
	if err != nil {
		return err
	}
	dropModels(&r.Points[i], func(name string) bool {
		return slices.ContainsFunc(missed, func(m systems.Model) bool { return m.Name == name })
	})
	addSheets(&r.Points[i], p.Models, sheets)
	return nil
}

// narrow takes the models that are not chosen from a point. A search has none such.
func (c modelChoice) narrow(p *results.Point) {
	if c != nil && p.Sizing == nil {
		dropModels(p, func(name string) bool { return !c.has(name) })
		warnOfNearest(p, noChosenModelFits)
	}
}

// dropModels removes some models' values and warnings.
func dropModels(p *results.Point, unwanted func(name string) bool) {
	for i := range p.Measures {
		p.Measures[i].Models = slices.DeleteFunc(p.Measures[i].Models, func(m results.Model) bool { return unwanted(m.Name) })
	}
	p.Measures = slices.DeleteFunc(p.Measures, func(m results.Measure) bool { return m.Simulated == nil && len(m.Models) == 0 })
	p.Warnings = slices.DeleteFunc(p.Warnings, func(w string) bool {
		name, ofModel := systems.ModelOf(w)
		return ofModel && unwanted(name) || strings.HasPrefix(w, noModelFits) || strings.HasPrefix(w, noChosenModelFits)
	})
}
