# Builds each system's program on that system, and drafts a release from a version's tag.
# This workflow is linted, but it has not been run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  program:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: windows-2022, target: x86_64-pc-windows-msvc }
          - { runner: macos-15, target: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the sqlite3 program, which makes PROJ's database
        if: runner.os == 'Windows'
        run: choco install sqlite -y --no-progress
      - name: Install Rust and the packaging tools
        run: |
          rust="$(sed -n 's/^rust-version = "\(.*\)".*/\1/p' Cargo.toml)"
          rustup toolchain install "$rust" --profile minimal
          rustup default "$rust"
          python -m pip install -r scripts/dist/requirements.txt
      - run: python scripts/dist/release.py --target ${{ matrix.target }}
      - name: Screen the demo with the wheel
        run: |
          python -m pip install dist/*.whl
          roadrisk init --demo "$RUNNER_TEMP/demo"
          roadrisk screen "$RUNNER_TEMP/demo"
      - uses: actions/upload-artifact@v6
        with:
          name: program-${{ matrix.target }}
          path: dist/

  release:
    needs: program
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          pattern: program-*
          merge-multiple: true
          path: dist
      - run: python3 scripts/dist/release.py --plugin
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: dist/
      - name: Draft the release
        if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes
