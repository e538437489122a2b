// Package validation holds the tests that judge the product as a whole: against
// reference values, by the coverage of its intervals, and by the accuracy of its
// models. It has no API. "make validate" runs the long versions.
package validation
