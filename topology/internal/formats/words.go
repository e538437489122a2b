package formats

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// What a column's name may be made of, where it is none of the usual keys: in
// English, Spanish, Portuguese, German, French and Italian, without accents.
const (
	nodeWords   = `node|nodo|nudo|no|knoten|noeud|nœud|n|site|sitio|standort|city|ciudad|cidade|stadt|ville|citta|router|switch|roadm|oxc|vertex|vertice|sommet|end|endpoint|extremo|extremite|point|punto|ponto`
	idWords     = `id|name|nombre|nome|nom|index|idx|nr|num|number|label`
	sourceWords = `source|src|from|origin|orig|ingress|start|begin|tail|origen|fuente|desde|inicio|inicial|origem|fonte|von|quelle|quell|anfang|anfangs|ursprung|origine|depart|debut|sorgente|partenza`
	targetWords = `target|tgt|destination|dst|dest|des|to|egress|end|sink|head|destino|hasta|fin|final|para|ate|fim|nach|ziel|senke|ende|bis|cible|arrivee|vers|destinazione|arrivo`
	lengthWords = `lengths?|len|distances?|dist|distancias?|longitud|largo|comprimento|extensao|lange|laenge|entfernung|distanz|abstand|strecke|longueur|distanza|lunghezza`
	linkWords   = `links?|edge|span|fibre|fiber|fibra|faser|enlace|liaison|lien|strecken|kanten|physical|total|in|en|em|de|del|do|da|du|la|of|the`

	kmWords    = `kms?|kilometres?|kilometers?|kilometros?|quilometros?|chilometri`
	metreWords = `metres?|meters?|metern|metros?|metri`
	mileWords  = `mi|miles?|millas?|milhas?|meilen?|milles?|miglia`
)

func wholly(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

func endName(words, marks string) *regexp.Regexp {
	around := `(?:` + nodeWords + `|` + idWords + `|de|d|do|di)*`
	return wholly(around + `(?:` + words + `)` + around + `|(?:` + nodeWords + `)(?:` + idWords + `)?(?:` + marks + `)(?:` + idWords + `)?`)
}

var (
	sourceName = endName(sourceWords, `a|1|i|u`)
	targetName = endName(targetWords, `b|z|2|j|v`)
	nodeName   = wholly(`(?:` + nodeWords + `)s?(?:` + idWords + `)?|` + idWords)
	indexName  = wholly(`|unnamed0|n|no|(?:` + linkWords + `|demand|request)?(?:` + idWords + `)?`)

	lengthName = wholly(`(?:` + linkWords + `)*(?:(?:` + lengthWords + `)(?:` + linkWords + `)*(|m|` + unitWords + `)|(` + unitWords + `))`)
	// A length in a unit that is not known.
	lengthLike = regexp.MustCompile(`^(?:` + lengthWords + `)`)
	notLength  = regexp.MustCompile(`capaci|kapazit|^cap$|bandw|^bw$|banda|bandbreite|debit|[gm]b(it)?p?s|rate|delay|laten|retard|atraso|verzogerung|loss|traf+i|demand|erlang|channel|canal|kanal|onda|wellen|^id$`)

	isKm, isMetres, isMiles = wholly(kmWords), wholly(`m|` + metreWords), wholly(mileWords)
)

const unitWords = kmWords + `|` + metreWords + `|` + mileWords

// plain is key without accents.
func plain(name string) string {
	if len(name) > 100 {
		return "?"
	}
	return key(norm.NFD.String(name))
}

// KmPer returns the kilometres in a unit of length, or 0 if it is none.
func KmPer(unit string) float64 {
	switch unit = plain(unit); {
	case isKm.MatchString(unit):
		return 1
	case isMetres.MatchString(unit):
		return 0.001
	case isMiles.MatchString(unit):
		return 1.609344
	}
	return 0
}

// lengthUnit returns the kilometres in the unit of a column or attribute, and
// whether its name is that of a length. Without a unit, it is 1.
func lengthUnit(name string) (km float64, isLength bool) {
	match := lengthName.FindStringSubmatch(plain(name))
	if match == nil || match[1]+match[2] == "" {
		return 1, match != nil
	}
	return KmPer(match[1] + match[2]), true
}

func isLengthName(name string) bool {
	_, isLength := lengthUnit(name)
	return isLength
}

// cutUnit splits a length such as "600 km". Without a unit, km is 0.
func cutUnit(value string) (number string, km float64) {
	number = strings.TrimRightFunc(value, unicode.IsLetter)
	if number == value || number == "" {
		return value, 0
	}
	if km = KmPer(value[len(number):]); km == 0 {
		return value, 0
	}
	return strings.TrimSpace(number), km
}

// endsByWords finds the names of a record's two nodes. Either is -1 if it is not there.
func endsByWords(names []string) (source, target int) {
	words := make([]string, min(len(names), maxListColumns))
	for i := range words {
		words[i] = plain(names[i])
	}
	if from := slices.IndexFunc(words, func(w string) bool { return w == "de" || w == "da" || w == "desde" }); from >= 0 && from+1 < len(words) {
		if words[from+1] == "a" || targetName.MatchString(words[from+1]) {
			return from, from + 1
		}
	}
	source = slices.IndexFunc(words, sourceName.MatchString)
	for i, word := range words {
		if i != source && targetName.MatchString(word) {
			return source, i
		}
	}
	return source, -1
}

// isProse tells a title from a header whose names only spaces divide.
func isProse(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"in", "of", "the", "and", "for", "with", "are", "is", "matrix", "network", "topology", "en", "em", "der", "des"}, key(word))
	})
}
