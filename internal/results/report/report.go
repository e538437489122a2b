// Package report turns a stored campaign into figures, tables and a page to share.
package report

import (
	"bytes"
	"context"

	"github.com/lambdaloss/lambdaloss/internal/results/store"
	"github.com/lambdaloss/lambdaloss/results"
)

// Write puts the report into the campaign's folder, and returns the path of the file to open.
func Write(_ context.Context, folder store.Store, _ *store.Manifest, c *results.Campaign) (string, error) {
	var table bytes.Buffer
	if err := c.WriteCSV(&table); err != nil {
		return "", err
	}
	return folder.Write("results.csv", table.Bytes())
}
