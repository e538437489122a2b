// Package store keeps a campaign's results in a folder, so that no finished work
// is lost. It takes no locks: every file appears whole, by a rename, and two
// runs that compute one record compute the same bytes. That makes it safe on a
// shared file system. docs/formats.md describes the files.
package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/internal/version"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/supplied"
)

const (
	manifestName = "campaign.json"
	recordFolder = "points"
)

// Store is a folder of results.
type Store folder.Folder

// Manifest describes the campaign that was last started in a folder.
type Manifest struct {
	Version string `json:"version"`
	// Program names a program with systems or policies of its own, if the campaign needs those.
	Program string `json:"program,omitempty"`
	// Models are those that were chosen, if not the usual ones.
	Models []string `json:"models,omitempty"`
	// Command is run, model, compare or dimension, and Flags are those that shape its results.
	Command string   `json:"command"`
	Flags   []string `json:"flags,omitempty"`
	// Title and Scenario are the scenario's description, and the scenario itself as YAML.
	Title    string `json:"title,omitempty"`
	Scenario string `json:"scenario"`
	// ScenarioFile holds that YAML too, relative to the folder.
	ScenarioFile string   `json:"scenario_file"`
	Sweep        []string `json:"sweep"`
	// Units gives the unit of each key that has one.
	Units map[string]string `json:"units"`
	// Maps holds the topologies by the value of the topology key, so that a report needs no input file.
	Maps map[string]Map `json:"maps,omitempty"`
	Jobs []Job          `json:"jobs"`
	// RecipeFile holds the campaign in a form that needs no parsing, relative to the folder. The first release wrote none.
	RecipeFile string `json:"recipe_file,omitempty"`
	// Supplied is the table of the user's values, if one was given.
	Supplied *supplied.Table `json:"supplied,omitempty"`
}

// Map is the nodes of a topology. Its fibres are named in the measures.
type Map []Place

// Place is a node, with its position if it has one.
type Place struct {
	Name   string  `json:"name"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Placed bool    `json:"placed"`
}

// Job is a unit of work: a point, a set of alternatives, or a dimensioning question.
type Job struct {
	// ID is a hash of all that the results depend on.
	ID    string `json:"id"`
	Label string `json:"label"`
	// Divisible says that shards can share its replications, since its length is fixed.
	Divisible bool `json:"divisible,omitempty"`
}

// Record is a finished job.
type Record struct {
	ID      string `json:"id"`
	Version string `json:"version"`
	// Corrections counts the mended faults of earlier releases that its version knew.
	Corrections int `json:"corrections,omitempty"`
	// Inputs gives the SHA-256 of each input file.
	Inputs      map[string]string    `json:"inputs,omitempty"`
	Points      []results.Point      `json:"points,omitempty"`
	Differences []results.Difference `json:"differences,omitempty"`
	// Rankings have all keys as their Params, since a record may serve in several sweeps.
	Rankings []results.Ranking `json:"rankings,omitempty"`
	// Unsolved lists the points' models that were not chosen, and Named those that were asked for by name.
	Unsolved []string `json:"unsolved,omitempty"`
	Named    []string `json:"named,omitempty"`
}

// Begin makes the campaign the folder's current one. Records of earlier
// campaigns stay, and so do their scenario files.
func (s Store) Begin(m *Manifest, recipe *Recipe) error {
	path := filepath.Join(s.Dir, manifestName)
	_, err := s.readManifest()
	switch {
	case errors.Is(err, errDamaged):
		err = s.setAside(path, err)
	case errors.Is(err, folder.ErrForeign):
		err = fmt.Errorf("%w; move it, or choose another folder", err)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	scenario, err := folder.Folder(s).Write(filepath.Join("scenarios", folder.Hash(m.Scenario)+".yaml"), []byte(m.Scenario))
	if err != nil {
		return err
	}
	if m.RecipeFile, err = s.saveRecipe(recipe); err != nil {
		return err
	}
	m.Version, m.ScenarioFile = version.String(), "scenarios/"+filepath.Base(scenario)
	return writeSealed(path, plainJSON(m))
}

func (s Store) readManifest() (*Manifest, error) {
	var m Manifest
	err := readSealed(filepath.Join(s.Dir, manifestName), func(content *io.SectionReader) error { return json.NewDecoder(content).Decode(&m) })
	if err != nil {
		return nil, err
	}
	return &m, nil
}

// Manifest reads the folder's current campaign.
func (s Store) Manifest() (*Manifest, error) {
	m, err := s.readManifest()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no campaign: it has no %s; make one with run --out", s.Dir, manifestName)
	}
	return m, err
}

func (s Store) recordPath(id string) string {
	return filepath.Join(s.Dir, recordFolder, filepath.Base(id)+".json")
}

// Save stores a finished job.
func (s Store) Save(r *Record) error {
	r.Version = cmp.Or(r.Version, version.String()) // one that only gains models stays its simulation's
	err := writeSealed(s.recordPath(r.ID), r.encode)
	if err == nil {
		s.dropWork(r.ID)
	}
	return err
}

// Load returns a job's record, or nil if there is none to trust. It names a
// damaged record, and moves it out of the way.
func (s Store) Load(id string) (*Record, error) {
	path := s.recordPath(id)
	r := &Record{}
	err := readSealed(path, r.decode)
	if err == nil && (r.ID != id || len(r.Points) == 0) {
		err = fmt.Errorf("%s %w: it belongs to another point", path, errDamaged)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case errors.Is(err, errDamaged), errors.Is(err, folder.ErrForeign):
		return nil, s.setAside(path, err)
	case err != nil:
		return nil, err
	}
	s.dropWork(id) // of a shard that ended after the one that finished the job
	return r, nil
}

// KeepSuperseded copies a record that is about to be replaced, and returns the copy's name within the folder.
func (s Store) KeepSuperseded(r *Record) (string, error) {
	return folder.Folder(s).Copy("superseded", s.recordPath(r.ID), 0)
}

func (s Store) setAside(path string, reason error) error {
	aside := fmt.Sprintf("%s.damaged-%d", path, time.Now().UnixNano())
	if err := folder.Rename(path, aside); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return errors.Join(reason, err)
	}
	s.Notify(fmt.Sprintf("%v; it is kept as %s, and has to be computed again", reason, filepath.Base(aside)))
	return nil
}
