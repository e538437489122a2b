//go:build !amd64

package lanes

func available() []form { return []form{{}} }
