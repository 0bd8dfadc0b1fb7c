"""From a finding to its cause: which code sets its failing neighbours apart from the others."""
