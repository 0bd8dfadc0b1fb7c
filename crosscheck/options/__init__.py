"""Each option is declared once, here. The command line, the file of options, the keywords of
``crosscheck.testing``, a finding's replay command and the reference page all come from that.
"""
