package report

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
)

func isOverall(m *results.Measure) bool { return m.Metric == "blocking" && m.Scope == "all" }

func isPairBlocking(m *results.Measure) bool {
	return m.Metric == "blocking" && layout.OfNetworkPart(m.Scope)
}

func isFibreUtilization(m *results.Measure) bool {
	return m.Metric == "utilization" && layout.OfNetworkPart(m.Scope)
}

func isLinkBlocking(m *results.Measure) bool {
	return m.Metric == "blocking" && strings.HasPrefix(m.Scope, "link:")
}

// isLoss picks overall blocking and whatever can share its axis: its causes, its classes and the other congestions.
func isLoss(m *results.Measure) bool {
	return !strings.Contains(m.Scope, ":") && slices.ContainsFunc([]string{"blocking", "_congestion", "_full", "_empty"},
		func(ending string) bool { return strings.HasSuffix(m.Metric, ending) })
}
