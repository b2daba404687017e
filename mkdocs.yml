site_name: spacy-bgtag
site_description: Bulgarian morphosyntactic tagging and lemmatization for spaCy
strict: true
# The built site then also opens from a folder, without a server.
use_directory_urls: false

nav:
  - Home: index.md
  - Guide:
      - installation.md
      - tutorial.md
      - lexicon.md
      - lemmas.md
      - rules.md
      - spacy-apps.md
      - noun-chunks.md
      - large-corpora.md
      - accurate.md
      - new-domain.md
      - word-classes.md
      - segmentation.md
      - training.md
      - other-languages.md
      - evaluation.md
  - Reference:
      - components.md
      - api.md
      - command-line.md
      - file-formats.md
      - documents.md
      - tables.md
      - text.md
      - tagset.md
      - rule-language.md
      - glossary.md
      - benchmarks.md
      - citing.md
      - notice.md
  - Internals:
      - internals.md
      - contributing.md

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

hooks: [scripts/mkdocs_notice.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_section_style: list
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
