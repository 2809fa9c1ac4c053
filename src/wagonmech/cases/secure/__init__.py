"""The kind "secure": a standing group on shoes."""
