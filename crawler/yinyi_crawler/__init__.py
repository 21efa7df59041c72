"""Where text comes from: spiders, search engines, archives and files."""
