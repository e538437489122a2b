//go:build unix

package main

import (
	"os"
	"strings"
	"testing"
)

func TestATableTakesThePlaceOfItsLike(t *testing.T) {
	const page = "Text.\n\n| a | b | c |\n| 0 | 0 | 0 |\n\n| a | b |\n| 1 | 1 |\n| 2 | 2 |\n\nMore.\n"
	got, err := replaceTable(page, "| a | b |\n| 3 | 3 |\n")
	if want := "Text.\n\n| a | b | c |\n| 0 | 0 | 0 |\n\n| a | b |\n| 3 | 3 |\n\nMore.\n"; got != want || err != nil {
		t.Errorf("%q, %v", got, err)
	}
	if _, err := replaceTable(page, "| a |\n"); err == nil {
		t.Error("a table without a place was taken")
	}
}

func TestThePageHasOnePlaceForEachTable(t *testing.T) {
	page, err := os.ReadFile("../../docs/performance.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range tables("") {
		if heads := "\n| " + strings.Join(table.heads, " | ") + " |\n"; strings.Count(string(page), heads) != 1 {
			t.Errorf("not once on the page: %s", heads)
		}
	}
}
