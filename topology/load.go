package topology

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// Load returns a built-in network (nsfnet, nsfnet22, cost239, usnet, jpn48,
// ring:N, line:N or torus:RxC) or reads a file. It recognises the format by
// content: a list or matrix of links as text or .xlsx, SNDlib, GML, GraphML, DOT,
// networkx or GNPy JSON, Net2Plan, or WDMSim, FlexGridSim or ONS XML. A file that
// can be read in two ways is refused: see [LoadAs]. An error in a file names the
// file and the line.
func Load(nameOrPath string) (*Network, error) { return LoadAs(nameOrPath, Layout{}) }

// LoadAs is like [Load], for a file that is laid out as the caller says.
func LoadAs(nameOrPath string, layout Layout) (*Network, error) {
	if err := layout.checkForTopology(); err != nil {
		return nil, err
	}
	if IsBuiltin(nameOrPath) {
		if layout != (Layout{}) {
			return nil, fmt.Errorf("%s is built in, and only a file has a layout", nameOrPath)
		}
		draft, err := builtin(nameOrPath)
		if err != nil {
			return nil, err
		}
		return build(text.File{Name: nameOrPath}, draft)
	}
	file, err := text.ReadAny(nameOrPath, formats.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return parse(file, layout)
}

// Read is like [LoadAs], for the content of a file. Errors call it by the name,
// which also names a network that has no name of its own. The zero Layout leaves
// everything to be found from the content.
func Read(r io.Reader, name string, layout Layout) (*Network, error) {
	if err := layout.checkForTopology(); err != nil {
		return nil, err
	}
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return parse(file, layout)
}

func parse(file text.File, layout Layout) (*Network, error) {
	draft, err := formats.Parse(file, formats.Layout(layout))
	if err != nil {
		return nil, err
	}
	return build(file, draft)
}

func revision(draft *formats.Draft) int {
	switch {
	case draft.RevisedAgain:
		return 2
	case draft.Revised:
		return 1
	}
	return 0
}

// builder applies the documented rules to a draft, and notes each one it uses.
type builder struct {
	*Network
	file  text.File
	draft *formats.Draft
}

func build(file text.File, draft *formats.Draft) (*Network, error) {
	base := filepath.Base(file.Name)
	b := builder{file: file, draft: draft, Network: &Network{
		Name:   cmp.Or(printable(draft.Name), strings.TrimSuffix(base, filepath.Ext(base))),
		Format: draft.Format,
		SHA256: file.SHA256,
		Notes:  draft.Notes,
	}}
	if err := b.addNodes(); err != nil {
		return nil, err
	}
	if err := b.addLinks(); err != nil {
		return nil, err
	}
	b.fillLengths()
	if parts := b.Components(); parts > 1 {
		b.Notes = notef(b.Notes, "the network is in %d disconnected parts; only pairs within one part can carry traffic", parts)
	}
	if err := b.addDemands(); err != nil {
		return nil, err
	}
	b.Revision = revision(draft)
	return b.Network, nil
}
