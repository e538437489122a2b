package pool

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestJobsTakeTurnsInOrder(t *testing.T) {
	p := InTurns(2)
	var order []int
	err := p.Each(t.Context(), 3, func(_ context.Context, i int) error {
		for range 3 - i {
			order = append(order, i)
			p.Pause()
		}
		return nil
	})
	p.Pause() // outside a job
	if want := []int{0, 1, 0, 1, 0, 2}; err != nil || !slices.Equal(order, want) {
		t.Errorf("got %v and %v, want %v", order, err, want)
	}
}

func TestAFailedTurnEndsTheOthers(t *testing.T) {
	p, fault, ended := InTurns(2), errors.New("fault"), 0
	err := p.Each(t.Context(), 5, func(ctx context.Context, i int) error {
		defer func() { ended++ }()
		for i == 0 && ctx.Err() == nil {
			p.Pause()
		}
		return fault
	})
	if !errors.Is(err, fault) || ended != 2 {
		t.Errorf("got %v after %d jobs, want the fault after 2", err, ended)
	}
}
