"""One sentence for each intent, from policy and the asker's own records."""
