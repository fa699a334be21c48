version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam, usestdlibvars]
  settings:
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
          list-mode: lax
          files: ["**/internal/engine/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        bus:
          list-mode: lax
          files: ["**/internal/bus/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        capture:
          list-mode: lax
          files: ["**/internal/capture/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        firmware:
          list-mode: lax
          files: ["**/internal/firmware/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        parts:
          list-mode: lax
          files: ["**/internal/parts/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        bench:
          list-mode: lax
          files: ["**/internal/bench/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        explain:
          list-mode: lax
          files: ["**/internal/explain/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render/draw
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        render:
          list-mode: lax
          files: ["**/internal/render/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        workbench:
          list-mode: lax
          files: ["**/internal/workbench/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/workbench
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        session:
          list-mode: lax
          files: ["**/internal/session/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/workbench
            - github.com/strobe/strobe/internal/session
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        bridge:
          list-mode: lax
          files: ["**/internal/bridge/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/bridge
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        export:
          list-mode: lax
          files: ["**/internal/export/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/export
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        manual:
          list-mode: lax
          files: ["**/internal/manual/**", "!$test"]
          allow:
            - github.com/strobe/strobe/internal/engine
            - github.com/strobe/strobe/internal/bus
            - github.com/strobe/strobe/internal/capture
            - github.com/strobe/strobe/internal/firmware
            - github.com/strobe/strobe/internal/parts
            - github.com/strobe/strobe/internal/bench
            - github.com/strobe/strobe/internal/explain
            - github.com/strobe/strobe/internal/render
            - github.com/strobe/strobe/internal/manual
            - github.com/strobe/strobe/internal/spell
            - github.com/strobe/strobe/assets
          deny: [{pkg: github.com/strobe/strobe, desc: it is in a later layer}]
        ebitengine:
          list-mode: lax
          files: [$all, "!**/internal/render/canvas/**", "!**/wasm/**"]
          deny: [{pkg: github.com/hajimehoshi/ebiten, desc: only render/canvas and wasm may paint}]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/strobe/strobe]
