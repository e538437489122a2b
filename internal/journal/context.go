package journal

import "context"

type contextKey struct{}

// With makes the code that is called with the context keep its steps in the journal.
func With(ctx context.Context, j *Journal) context.Context {
	return context.WithValue(ctx, contextKey{}, j)
}

// From returns the context's journal, or nil.
func From(ctx context.Context) *Journal {
	j, _ := ctx.Value(contextKey{}).(*Journal)
	return j
}

// Within puts the steps taken with the context under a name.
func Within(ctx context.Context, name string) context.Context {
	return With(ctx, From(ctx).Within(name))
}
