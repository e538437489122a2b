package formats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// key reduces an attribute or column name to its letters and digits, so that
// "Length (km)", length_km and lengthKm are the same.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// The names that files give to each field, most specific first.
var (
	sourceKeys = []string{"source", "src", "from", "origin", "ingress", "start", "sourcenode", "srcnode", "fromnode", "originnode", "sourceid", "node1", "nodea", "sitea", "citya", "city1", "a", "u", "s", "i"}
	targetKeys = []string{"target", "destination", "dst", "dest", "to", "egress", "end", "targetnode", "destinationnode", "dstnode", "destnode", "tonode", "targetid", "node2", "nodeb", "nodez", "siteb", "sitez", "cityb", "city2", "b", "z", "v", "t", "d", "j"}
	demandKeys = []string{"value", "demand", "demandvalue", "traffic", "offeredtraffic", "erlangs", "erlang", "load", "weight", "volume", "rate", "gbps", "mbps",
		"bw", "bandwidth", "bitrate", "demanda", "tráfico", "trafico", "tráfego", "trafego", "valor", "carga", "verkehr", "bedarf", "wert", "trafic", "demande", "valeur"}

	wavelengthKeys = []string{"wavelengths", "slots", "numwavelengths", "numslots", "numberofwavelengths", "numberofslots"}
	fibreKeys      = []string{"fibres", "fibers", "numfibres", "numfibers", "numberoffibres", "numberoffibers"}
	coreKeys       = []string{"cores", "numcores", "ncores", "numberofcores", "corecount", "coresperlink", "coresperfibre", "coresperfiber"}
	modeKeys       = []string{"modes", "nummodes", "nmodes", "numberofmodes", "modecount", "modespercore"}

	lengthKeys = []string{"km", "lengthkm", "distancekm", "distkm", "lengthinkm", "linklengthinkm", "linklengthkm", "kilometres", "kilometers", "length", "distance", "dist", "linklength", "fibrelength", "fiberlength", "len",
		"lengthm", "distancem", "metres", "meters", "miles", "lengthmi", "lengthmiles", "distancemi", "distancemiles"}
	weightKeys = []string{"weight", "peso", "gewicht", "poids", "size"}

	lengthUnitKeys = []string{"lengthunits", "lengthunit", "distanceunits", "distanceunit"}
	unitKeys       = slices.Concat(lengthUnitKeys, []string{"units", "unit"})

	longitudeKeys  = []string{"longitude", "lon", "lng", "long"}
	latitudeKeys   = []string{"latitude", "lat"}
	nodeWeightKeys = []string{"weight", "population", "pop", "value", "traffic", "users", "peso", "poblacion", "gewicht", "einwohner", "poids"}
)

var wholeAsFloat = regexp.MustCompile(`^\d{1,9}\.(0+|\d+e\+0\d)$`)

// nodeID undoes what pandas and numpy do to a whole number: 3.0 and 3.000e+00 are node 3.
func nodeID(s string) string {
	if !strings.Contains(s, ".") || !wholeAsFloat.MatchString(s) {
		return s
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil {
		return s
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// isMissing recognises the ways in which tools write that there is no value.
func isMissing(value string) bool {
	switch strings.ToLower(value) {
	case "", "-", "–", "—", "na", "n/a", "#n/a", "nan", "none", "null":
		return true
	}
	return false
}
