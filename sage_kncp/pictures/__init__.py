"""Pictures of arc diagrams and tableaux: as plots, as text and as TikZ."""
