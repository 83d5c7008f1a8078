name: Prepare
description: Installs Node, the packages and the official Electron

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: 24
        cache: npm
    - run: npm ci
      shell: bash
    - name: Download the official Electron, so that nothing runs on the fallback
      run: node node_modules/electron/install.js
      shell: bash
    - name: Install the system's packages
      if: runner.os == 'Linux'
      shell: bash
      run: |
        sudo env "PATH=$PATH" node scripts/run.mjs setup
        # Ubuntu denies namespaces to unknown programs, so Chromium's sandbox needs its helper.
        sudo chown root node_modules/electron/dist/chrome-sandbox
        sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
