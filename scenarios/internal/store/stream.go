package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"github.com/lambdaloss/lambdaloss/results"
)

// encode writes a record as json.Marshal would, but a measure at a time, and with the points last.
func (r *Record) encode(w io.Writer) error {
	envelope := *r
	envelope.Points = nil
	return encodeWithList(w, envelope, "points", r.Points, func(p results.Point) error {
		measures := p.Measures
		p.Measures = nil
		return encodeWithList(w, p, "measures", measures, func(m results.Measure) error { return plainJSON(m)(w) })
	})
}

// encodeWithList writes an object with one more member, a list.
func encodeWithList[T, Item any](w io.Writer, object T, name string, items []Item, encode func(Item) error) error {
	data, err := json.Marshal(object)
	put := func(text string) {
		if err == nil {
			_, err = io.WriteString(w, text)
		}
	}
	put(string(bytes.TrimSuffix(data, []byte("}"))) + `,"` + name + `":[`)
	for i := 0; i < len(items) && err == nil; i++ {
		if err = encode(items[i]); i+1 < len(items) {
			put(",")
		}
	}
	put("]}")
	return err
}

// decode reads a record a measure at a time, into little more memory than the measures need.
func (r *Record) decode(content *io.SectionReader) error {
	count := &measureCounter{}
	if _, err := io.Copy(count, io.NewSectionReader(content, 0, content.Size())); err != nil {
		return err
	}
	d, measures, names := json.NewDecoder(content), make([]results.Measure, 0, count.most), names{}
	return decodeWithList(d, r, "points", func() error {
		var p results.Point
		first := len(measures)
		err := decodeWithList(d, &p, "measures", func() error {
			measures = append(measures, results.Measure{})
			err := d.Decode(&measures[len(measures)-1])
			names.share(measures)
			return err
		})
		if len(measures) > first {
			p.Measures = measures[first:len(measures):len(measures)]
		}
		r.Points = append(r.Points, p)
		return err
	})
}

// decodeWithList reads an object, but leaves each item of one member, a list, to decodeItem.
func decodeWithList[T any](d *json.Decoder, object *T, name string, decodeItem func() error) error {
	expect := func(want json.Delim) error {
		if token, err := d.Token(); err != nil || token != want {
			return errDamaged
		}
		return nil
	}
	others, err := map[string]json.RawMessage{}, expect('{')
	for err == nil && d.More() {
		token, _ := d.Token() // a failure shows again below
		key, _ := token.(string)
		if key != name {
			var value json.RawMessage
			err = d.Decode(&value)
			others[key] = value
			continue
		}
		for err = expect('['); err == nil && d.More(); {
			err = decodeItem()
		}
		err = errors.Join(err, expect(']'))
	}
	data, marshalErr := json.Marshal(others)
	return errors.Join(err, expect('}'), marshalErr, json.Unmarshal(data, object))
}

// measureCounter bounds the number of measures in what is written to it, so that their list never has to grow.
type measureCounter struct{ most int }

func (c *measureCounter) Write(data []byte) (int, error) {
	c.most += bytes.Count(data, []byte(`{"metric":`)) + 1 // one may straddle two writes
	return len(data), nil
}

// names holds one copy of each text that measures repeat.
type names map[string]string

func one[T ~string](n names, text T) T {
	if _, known := n[string(text)]; !known {
		n[string(text)] = string(text)
	}
	return T(n[string(text)])
}

// share makes the last measure use the texts of earlier ones.
func (n names) share(measures []results.Measure) {
	m := &measures[len(measures)-1]
	if m.Metric = one(n, m.Metric); len(measures) > 1 && measures[len(measures)-2].Scope == m.Scope {
		m.Scope = measures[len(measures)-2].Scope
	}
	for i := range m.Models {
		model := &m.Models[i]
		model.Name, model.Kind, model.Verdict, model.Assumes = one(n, model.Name), one(n, model.Kind), one(n, model.Verdict), one(n, model.Assumes)
	}
}
