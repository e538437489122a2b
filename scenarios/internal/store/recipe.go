package store

import (
	"encoding/json"
	"io"
	"path/filepath"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/results"
)

// Recipe is a campaign as it was understood, from which another process can make the very same jobs.
type Recipe struct {
	Command      string        `json:"command"`
	System       string        `json:"system"`
	Folder       string        `json:"folder,omitempty"`
	Settings     []Setting     `json:"settings"`
	Cases        [][]Setting   `json:"cases,omitempty"`
	Alternatives []Alternative `json:"alternatives,omitempty"`
	// Copies gives, by the name of an input file, its copy relative to the result folder.
	Copies map[string]string `json:"copies,omitempty"`
	// Plugins says that a policy is Go code, which only the program that has it can run.
	Plugins bool     `json:"plugins,omitempty"`
	Models  []string `json:"models,omitempty"`
	// Question holds what the command was asked.
	Question json.RawMessage `json:"question,omitempty"`
	// Jobs is a hash of the jobs' IDs, which proves that they were made again.
	Jobs string `json:"jobs"`
}

// Alternative is a named rival.
type Alternative struct {
	Name     string    `json:"name"`
	Settings []Setting `json:"settings"`
}

// Setting is a key with its values.
type Setting struct {
	Key    string          `json:"key"`
	Values []results.Value `json:"values"`
	// File is where it was set, and empty for the command line.
	File string `json:"file,omitempty"`
}

func (s Store) saveRecipe(r *Recipe) (name string, err error) {
	data, err := json.Marshal(r)
	if err != nil {
		return "", err
	}
	name = "scenarios/" + folder.Hash(string(data)) + ".json"
	return name, writeSealed(filepath.Join(s.Dir, name), plainJSON(r))
}

// Recipe reads the file that a manifest names.
func (s Store) Recipe(name string) (*Recipe, error) {
	var r Recipe
	return &r, readSealed(filepath.Join(s.Dir, name), func(content *io.SectionReader) error { return json.NewDecoder(content).Decode(&r) })
}
