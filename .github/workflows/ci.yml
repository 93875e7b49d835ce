name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
      - name: Keep the gate's reports
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: gate-reports
          path: reports/gate
