package topology

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// Load returns a built-in network (nsfnet, nsfnet22, cost239, usnet, jpn48,
// ring:N, line:N or torus:RxC) or reads a file. It recognises the format by content: SNDlib native or XML, GML,
// GraphML, node-link JSON, Net2Plan, an edge list or CSV links. An error in a
// file names the file and the line.
func Load(nameOrPath string) (*Network, error) {
	if IsBuiltin(nameOrPath) {
		draft, err := builtin(nameOrPath)
		if err != nil {
			return nil, err
		}
		return build(text.File{Name: nameOrPath}, draft)
	}
	file, err := text.ReadFile(nameOrPath, formats.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return parse(file)
}

func parse(file text.File) (*Network, error) {
	draft, err := formats.Parse(file)
	if err != nil {
		return nil, err
	}
	return build(file, draft)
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
	return b.Network, nil
}
