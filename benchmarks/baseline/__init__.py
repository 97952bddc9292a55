"""The UFES and UFRGS models as their papers print them, to measure Horarium against.

Numbers in brackets are those of the papers' equations. The only changes are the corrections that the
manual's page on models lists.
"""
