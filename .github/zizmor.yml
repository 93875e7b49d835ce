rules:
  unpinned-uses:
    config:
      policies:
        # GitHub's own actions go by their major version. Any other needs a commit.
        "actions/*": ref-pin
        "*": hash-pin
