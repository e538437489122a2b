package matlab

import (
	"fmt"
	"strings"
	"testing"
)

// result runs a program in which @ stands for the array [0 4; 6 Inf].
func result(source string) string {
	p := Run(strings.Replace(source, "@", Literal, 1), [][]string{{"0", "4"}, {"2*3", "Inf"}})
	switch v := p.Result(); {
	case v == nil:
		return "none"
	case v.IsLiteral:
		return fmt.Sprint("as written, ", len(p.Uses(v)), " uses")
	case v.Value == nil:
		return fmt.Sprint("unknown from line ", v.Changed.Line)
	default:
		return fmt.Sprint(v.Value.Cells)
	}
}

func TestProgramsAreFollowedOrGivenUp(t *testing.T) {
	for want, sources := range map[string][]string{
		"as written, 0 uses": {
			"@", "d = @;", "function d = f\nd = @; % d = d/2\n%{\nd = d/2\n%}\nend\nfunction g\nd = 1;", "const int d[2][2] = @; // 2", "int[][] d = @;",
			"if __name__ == '__main__':\n  d = np.array(@, dtype=int)", "def f():\n  self.d = @\n  return self.d", "d = @; dd = 2; s = 'd = 1';",
			"function d = f\nd = @;\nreturn\nd = d/2;", "d = pd.DataFrame(@, columns=names)", "d = @; [n, m] = size(d); disp(d)\nload = 5",
		},
		"as written, 1 uses": {"d = @\nkm = d * 1.6", "d = @\nnp.fill_diagonal(d, 0)", "function g = f\nd = @;\ng = graph(d);", "d = @; eval('d = d/2')", "d = @; load other.mat", "function [linked, d] = f\nd = @;\nlinked = d > 0;"},
		"[0 4 0 +Inf]":       {"d = triu(@);", "d = @; if false, d = 1; end\nd = tril(d')';"},
		"[0 2 3 +Inf]": {
			"function d = f\nd = @;\nd = d/2;\nend", "d = @ ./ 2", "@/2", "k = 0.5; d = k*@;", "d = @; d = d ...\n .* 0.5", "d = np.array(@, dtype=float) / 2",
			"d = @\nd /= 1 + 1", "function [out, n] = f()\nd = @;\nout = d/2; n = 2;", "d = @; for j = 2:-1:1, d(:,j) = d(:,j)/2; end",
			"net.km = @; net.km = net.km/2;", "d = zeros(2); d(1,2) = 4; d(2,1) = 6; d(2,2) = Inf; d = d/2;",
		},
		"[0 6 4 +Inf]": {"d = @';", "d = @\nd = d.T"},
		"[0 4 4 +Inf]": {"d = @; d = min(d, d');", "d = @;\nfor i = 1:size(d,1)\n for j = 1:length(d)\n  if i > j & d(i,j) ~= inf\n d(i,j) = d(j,i);\n else\n k = 1; end\n end\nend"},
		"[0 4 6 0]":    {"d = @; d(d == Inf) = 0;", "d = @; d(isinf(d)) = 0;", "d(1,2) = 4; d(2,1) = 6;", "n = 2; d = ones(n)*inf; for (k=1:n) \n d(k,k) = 0; end\nd(1,2)=2*2; d(2,1)=6;"},
		"unknown from line 2": {
			"d = @\nd = shrink(d)", "d = @\nd = d^2", "d = @\nd = d*d", "d = @\nd = d // 2", "d = @\nd[0][1] = 5", "d = @\nd(1:2,1) = 5\nd(1,1) = 2",
			"d = @; while x\nd = d/2;\nend", "d = @; if miles\nd = d*1.6;\nend", "d = @\n[d, n] = f(d)", "d = @\nn, d = f(d)", "d = @\nd(0,1) = 5",
			"int d[2][2] = @;\nfor (i = 0; i < 2; i++) d[i][0] /= 2;", "d = @; for i = 1:2\nd(i,1) = 1; break\nend", "\nd = @ * scale", "d = @\nd = zeros(1e5)",
			"d = @; if 0, k = 1; elseif 1\nd = d/2; end", "d = @\nd = d ** 2", "d = @; if x, return; end\nd = d/2",
			"d = @\n[d] = deal(d/2)", "\nd = sparse(@, j, km)", "\nd = np.multiply(@, 2)",
		},
		"none": {"a(1,2) = 4; b(2,1) = 6;"},
	} {
		for _, source := range sources {
			if got := result(source); got != want {
				t.Errorf("%q: got %s, want %s", source, got, want)
			}
		}
	}
}

func TestAnEndlessLoopIsGivenUp(t *testing.T) {
	p := &Program{budget: 1000, variables: map[string]*Variable{}}
	p.run(nest(split("d = zeros(2); for i = 1:inf\nd(1,2) = i;\nend")))
	if v := p.Result(); v.Value != nil {
		t.Errorf("got %v", v.Value)
	}
}

func FuzzRun(f *testing.F) {
	f.Add("function d = f\nd = @; for i = 1:2, if d(i,1) > 0, d(i,:) = d(:,i)'; else d(d==0) = 1; end\nend")
	f.Fuzz(func(_ *testing.T, source string) { result(source) })
}
