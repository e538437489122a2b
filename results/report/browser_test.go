package report_test

import (
	"net/url"
	"os"
	"os/exec"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestPageShowsItsFiguresInABrowser(t *testing.T) {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH; install it to test the page in a browser")
	}
	t.Parallel()
	f := oddNetwork(t)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, stopBrowser := chromedp.NewExecAllocator(t.Context(), options...)
	defer stopBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	messages := chromedp.Console(ctx)
	must(0, chromedp.Do(ctx, chromedp.Navigate((&url.URL{Scheme: "file", Path: f.path("index.html")}).String())))
	count := func(expression string) int { return must(chromedp.Run(ctx, chromedp.Evaluate[int](expression))) }
	images, decoded := count(`document.images.length`), count(`[...document.images].filter(image => image.naturalWidth > 200).length`)
	if want := len(f.figures()); images != want || decoded != want || want == 0 {
		t.Errorf("the page has %d images, of which %d show; want %d", images, decoded, want)
	}
	if n := count(`performance.getEntriesByType("resource").length + document.scripts.length`); n > 0 {
		t.Errorf("the page has %d scripts or outside resources", n)
	}
	// Messages keep their order, so any of the page's come before this one.
	count(`console.log("end"), 0`)
	for message, err := range messages {
		if must(message, err).Text == "end" {
			break
		}
		t.Errorf("the console says: %v", message)
	}
}
