# `npm run package` builds for the platform that it runs on, into release/.
appId: dyno08.workbench
productName: Dyno08
executableName: dyno08-workbench
artifactName: dyno08-${version}-${os}-${arch}.${ext}
icon: dist/workbench/icon.png
publish: null
directories:
  output: release

# Every dependency is bundled into dist/, and none is native.
npmRebuild: false
files:
  - dist/electron
  - dist/workbench
  - scenarios
  - LICENSE
  - '!node_modules'
  - '!**/*.ts'
  - '!**/{fixtures,testing}'
# The examples stay plain files, so that a scenario saved from one can be run by the command line too.
asar: false

linux:
  target: [AppImage, tar.gz]
  category: Development
  synopsis: A virtual dynamometer for motor-control firmware

# Left out, this is --no-sandbox.
appImage:
  executableArgs: []

win:
  target: [nsis, zip]

nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target: [dmg]
  category: public.app-category.developer-tools
