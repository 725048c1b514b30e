root: true
extends: eslint:recommended
env: {browser: true, es2020: true}
parserOptions: {ecmaVersion: 2022, sourceType: module}
rules:
  eqeqeq: [error, smart]
  max-len: [error, {code: 100}]
  no-eval: error
  no-implied-eval: error
  no-var: error
  prefer-const: error
  # It takes any assignment after an await for a race, and later versions do not recommend it.
  require-atomic-updates: "off"
