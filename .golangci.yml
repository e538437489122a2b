version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    misspell:
      ignore-rules: [trafic, kilometros] # French and Spanish, in the headers that we read
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
