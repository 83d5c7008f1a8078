name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # Apart from the tests, so that a failing test never costs the installers.
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
      - name: Build the installers
        env:
          CERTIFICATE: ${{ secrets[format('{0}_CERTIFICATE', runner.os)] }}
          PASSWORD: ${{ secrets[format('{0}_CERTIFICATE_PASSWORD', runner.os)] }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
        run: |
          # An absent secret is an empty string, which the builder would take for a path.
          if [ -n "$CERTIFICATE" ]; then export CSC_LINK="$CERTIFICATE" CSC_KEY_PASSWORD="$PASSWORD"; fi
          npm run dist
      - uses: actions/upload-artifact@v6
        with:
          name: installers-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.AppImage
            dist/*.exe
            dist/*.dmg

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
      - name: Install the reader of PDFs on macOS
        if: runner.os == 'macOS'
        run: brew install poppler
      - name: Install the reader of PDFs on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          & "$env:CONDA\Scripts\conda.exe" create --yes --prefix "$env:RUNNER_TEMP\poppler" --override-channels --channel conda-forge poppler
          Add-Content $env:GITHUB_PATH "$env:RUNNER_TEMP\poppler\Library\bin"
      - run: npm run build
      - run: npm run test:unit
      - run: npm run test:e2e
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: screenshots-${{ runner.os }}
          path: test-results/**/*.png

  install:
    needs: build
    # One system's failed build does not keep the others' installers from being tried.
    if: ${{ !cancelled() }}
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      LACUNA_INSTALLERS: dist
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
      - uses: actions/download-artifact@v7
        with:
          name: installers-${{ runner.os }}
          path: dist
      - name: Install, fit an example and remove
        if: runner.os != 'Linux'
        run: npm run test:install
      - name: Install, fit an example and remove, on Linux
        if: runner.os == 'Linux'
        run: |
          as_root() { sudo env "PATH=$PATH" LACUNA_INSTALLERS=dist LACUNA_TEST_USER="$USER" "$@"; }
          as_root npm run test:install -- --grep-invert AppImage
          # The .deb must work under Ubuntu's restriction. The AppImage cannot.
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
          as_root npm run test:install -- --grep AppImage

  release:
    if: github.ref_type == 'tag'
    needs: [build, test, install]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(jq --raw-output .version package.json)"
      - uses: actions/download-artifact@v7
        with:
          pattern: installers-*
          merge-multiple: true
          path: dist
      - name: Attach the installers and their checksums to a draft
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          # GitHub would rename a "~", and the checksums would then name no file.
          for file in *~*; do if [ -e "$file" ]; then mv "$file" "${file//\~/-}"; fi; done
          sha256sum lacuna* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "Lacuna ${GITHUB_REF_NAME#v}" --notes '' lacuna* SHA256SUMS
