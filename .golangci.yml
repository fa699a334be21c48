version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
    errcheck:
      # The only error is that of writing a VCD, which few runs do.
      exclude-functions: ["(*github.com/strobe/strobe.Run).Close"]
    misspell:
      locale: ""
    revive:
      rules:
        - name: exported
          arguments: [disableStutteringCheck]
        - name: package-comments
        - name: indent-error-flow
        - name: superfluous-else
        - name: unused-parameter
        - name: var-naming
    staticcheck:
      checks: [all, -QF1001, -QF1008, -ST1000, -ST1003]
    # A folder imports only those above it in docs/architecture.md, and the leaves. Tests may reach further.
    depguard:
      rules:
        engine:
          files: ["${base-path}/engine/**", "!$test"]
          deny:
            - &bus {pkg: github.com/strobe/strobe/bus, desc: it is in a later layer}
            - &capture {pkg: github.com/strobe/strobe/internal/capture, desc: it is in a later layer}
            - &firmware {pkg: github.com/strobe/strobe/internal/firmware, desc: it is in a later layer}
            - &parts {pkg: github.com/strobe/strobe/parts, desc: it is in a later layer}
            - &bench {pkg: github.com/strobe/strobe/bench, desc: it is in a later layer}
            - &run {pkg: github.com/strobe/strobe/run, desc: it is in a later layer}
            - &analysis {pkg: github.com/strobe/strobe/internal/analysis, desc: it is in a later layer}
            - &render {pkg: github.com/strobe/strobe/render, desc: it is in a later layer}
            - &figure {pkg: github.com/strobe/strobe/internal/figure, desc: it is in a later layer}
            - &poster {pkg: github.com/strobe/strobe/internal/poster, desc: it is in a later layer}
            - &bridge {pkg: github.com/strobe/strobe/internal/bridge, desc: it is in a later layer}
            - &export {pkg: github.com/strobe/strobe/internal/export, desc: it is in a later layer}
            - &manual {pkg: github.com/strobe/strobe/internal/manual, desc: it is in a later layer}
            - &workbench {pkg: github.com/strobe/strobe/internal/workbench, desc: it is in a later layer}
            - &server {pkg: github.com/strobe/strobe/server, desc: it is in a later layer}
        bus:
          files: ["${base-path}/bus/**", "${base-path}/internal/explain/**", "!$test"]
          deny: [*capture, *firmware, *parts, *bench, *run, *analysis, *render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        capture:
          files: ["${base-path}/internal/capture/**", "!$test"]
          deny: [*firmware, *parts, *bench, *run, *analysis, *render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        firmware:
          files: ["${base-path}/internal/firmware/**", "!$test"]
          deny: [*parts, *bench, *run, *analysis, *render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        parts:
          files: ["${base-path}/parts/**", "!${base-path}/parts/parttest/**", "!${base-path}/parts/internal/fixture/**", "!$test"]
          deny: [*bench, *run, *analysis, *render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        bench:
          files: ["${base-path}/bench/**", "!$test"]
          deny: [*run, *analysis, *render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        run:
          files: ["${base-path}/run/**", "!$test"]
          deny: [*render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        analysis:
          files: ["${base-path}/internal/analysis/**", "!$test"]
          deny: [*render, *figure, *poster, *bridge, *export, *manual, *workbench, *server]
        render:
          files: ["${base-path}/render/**", "!$test"]
          deny: [*figure, *poster, *bridge, *export, *manual, *workbench, *server]
        figures:
          files: ["${base-path}/internal/figure/**", "${base-path}/internal/poster/**", "!$test"]
          deny: [*bridge, *export, *manual, *workbench, *server]
        # The server never simulates.
        server:
          files: ["${base-path}/server/**", "!$test"]
          deny: [*run, *analysis, *render, *workbench, *bridge, *figure, *poster]
        workbench:
          files: ["${base-path}/internal/workbench/**", "!$test"]
          deny: [*server, *bridge, *export, *manual]
        leaves:
          files: ["${base-path}/draw/**", "${base-path}/assets/**", "${base-path}/internal/spell/**", "${base-path}/internal/tracequery/**", "!$test"]
          deny: [*bus, *parts, *bench, *run, *render]
        # Generic code reaches a bus only through package bus. The processor bus is not listed below, since every part
        # with registers is declared in its terms.
        generic:
          files:
            - $all
            - "!$test"
            - "!${base-path}/bus/*/**"
            - "!${base-path}/parts/*/**"
            - "!${base-path}/internal/buses/**"
            - "!${base-path}/internal/bridge/prologix*.go" # A Prologix adapter is a GPIB device.
            - "!${base-path}/tools/speed/**"
          deny: &buses
            - {pkg: github.com/strobe/strobe/bus/gpib, desc: go through the interfaces of package bus}
            - {pkg: github.com/strobe/strobe/bus/ieee1284, desc: go through the interfaces of package bus}
        generic-parts:
          files: ["${base-path}/parts/part/**", "${base-path}/parts/captured/**", "!$test"]
          deny: *buses
        ebitengine:
          list-mode: lax
          files: [$all, "!**/render/canvas/**", "!**/wasm/**"]
          deny: [{pkg: github.com/hajimehoshi/ebiten, desc: only render/canvas and wasm may paint}]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/strobe/strobe]
