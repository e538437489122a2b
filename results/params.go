package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strconv"
	"strings"
)

// Value is a key's value: a word if Text is set, and otherwise a number.
type Value struct {
	Number float64
	Text   string
}

// String writes the value as it would be typed.
func (v Value) String() string {
	switch {
	case v.Text != "":
		return v.Text
	case v.Number == math.Trunc(v.Number) && math.Abs(v.Number) < 1<<53:
		return strconv.FormatInt(int64(v.Number), 10)
	}
	return strconv.FormatFloat(v.Number, 'g', -1, 64)
}

// MarshalJSON writes a string or a number.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Text != "" {
		return json.Marshal(v.Text)
	}
	return json.Marshal(v.Number)
}

// UnmarshalJSON reads a string or a number.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Value{}
	if bytes.HasPrefix(data, []byte(`"`)) {
		return json.Unmarshal(data, &v.Text)
	}
	return json.Unmarshal(data, &v.Number)
}

// Param is a key with its value.
type Param struct {
	Key   string
	Value Value
}

// Params is an ordered set of keys and values. In JSON it is an object.
type Params []Param

// Get returns a key's value, or the zero value if the key is absent.
func (ps Params) Get(key string) Value {
	for _, p := range ps {
		if p.Key == key {
			return p.Value
		}
	}
	return Value{}
}

// Only returns the given keys, in the given order.
func (ps Params) Only(keys []string) Params {
	chosen := make(Params, len(keys))
	for i, key := range keys {
		chosen[i] = Param{key, ps.Get(key)}
	}
	return chosen
}

// String writes key=value for each key.
func (ps Params) String() string {
	words := make([]string, len(ps))
	for i, p := range ps {
		words[i] = p.Key + "=" + p.Value.String()
	}
	return strings.Join(words, " ")
}

// MarshalJSON writes an object with the keys in order.
func (ps Params) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(ps))
	for i, p := range ps {
		key, keyErr := json.Marshal(p.Key)
		value, valueErr := p.Value.MarshalJSON()
		if err := errors.Join(keyErr, valueErr); err != nil {
			return nil, err
		}
		members[i] = append(append(key, ':'), value...)
	}
	return []byte("{" + string(bytes.Join(members, []byte(","))) + "}"), nil
}

// UnmarshalJSON reads an object and keeps the order of its keys.
func (ps *Params) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return errors.New("params must be an object")
	}
	*ps = Params{}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var p Param
		p.Key, _ = key.(string) // the decoder allows nothing else here
		if err := decoder.Decode(&p.Value); err != nil {
			return err
		}
		*ps = append(*ps, p)
	}
	return nil
}
