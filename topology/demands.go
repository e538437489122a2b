package topology

// Traffic is the content of a demand file.
type Traffic struct {
	Demands []Demand // sorted by From, then To
	SHA256  string   // of the file
	Notes   []string // what was merged, dropped or assumed
}

// ReadDemands reads demands between the nodes of n.
func (n *Network) ReadDemands(path string) (Traffic, error) {
	_, err := Load(path)
	return Traffic{}, err
}

func (b *builder) addDemands() error { return nil }
