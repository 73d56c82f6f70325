"""`build` and `validate`, read from top to bottom as their steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

from leibiao.changes import Change, compare
from leibiao.errors import Finding, UsageError
from leibiao.rdf.describe import all_triples
from leibiao.releases import load_previous, with_removed_kept
from leibiao.site.browse_pages import builder_files, index_files, schedule_files
from leibiao.site.change_pages import change_files
from leibiao.site.context import Files, Site, SiteOptions
from leibiao.site.downloads import download_files, export_files
from leibiao.site.general_pages import general_files, sitemap_files
from leibiao.site.output import Writer, staged
from leibiao.site.parallel import Job, run_jobs
from leibiao.site.resource_pages import concept_files, scheme_files
from leibiao.site.script_data import search_files, tree_files
from leibiao.sources import Source, Sources, as_list, load
from leibiao.validation import require_valid, validate_vocabulary
from leibiao.vocabulary import Vocabulary

Progress = Callable[[int, int], None]
_CONCEPTS_TO_A_JOB = 400


@dataclass(frozen=True, slots=True)
class BuildResult:
    out: Path
    vocabulary: Vocabulary
    findings: tuple[Finding, ...]
    pages: int
    changes: tuple[Change, ...] = ()


def validate(
    sources: Sources = (),
    *,
    shapes: Source | Iterable[Source] = (),
    engine: str = "auto",
    encoding: str | None = None,
    contexts: Mapping[str, Source] | None = None,
) -> list[Finding]:
    """Check the sources against leibiao's SHACL shapes and any others given; errors come first."""
    vocabulary = load(sources, encoding=encoding, contexts=contexts)
    return validate_vocabulary(vocabulary, map(Path, as_list(shapes)), engine)


def build(
    sources: Sources = (),
    out: Source = "site",
    *,
    base_url: str | None = None,
    lenient: bool = False,
    engine: str = "auto",
    concept_data: bool = True,
    theme: Source | None = None,
    encoding: str | None = None,
    contexts: Mapping[str, Source] | None = None,
    progress: Progress | None = None,
    served: bool = False,
    exports: bool = False,
    previous: Source | None = None,
    keep_removed: bool = False,
) -> BuildResult:
    """Validate the sources and publish them as a static site in `out`.

    Raises ValidationError on a SHACL error unless `lenient`. Any failure leaves `out` as it was.
    `progress` is called with the number of jobs done and the number in all. `served` adds the
    pages that need `serve` behind them. `exports` offers every scheme in the other systems' formats.

    `previous` is the last release, as a source or a built site. An IRI of it that is gone raises
    VanishedError, unless `keep_removed` keeps it as a deprecated concept.
    """
    if theme and not Path(theme).is_dir():
        raise UsageError(f"the theme {theme} is not a folder")
    if keep_removed and previous is None:
        raise UsageError("--keep-removed needs --previous, the release to keep IRIs from")
    vocabulary = load(sources, base_url=base_url, encoding=encoding, contexts=contexts)
    changes = None
    if previous is not None:
        old = load_previous(previous, vocabulary, encoding, contexts)
        vocabulary = with_removed_kept(old, vocabulary, keep_removed, str(previous))
        changes = compare(old, vocabulary)
    folder = Path(theme) if theme else None
    site = Site(vocabulary, SiteOptions(concept_data, folder, served, exports, changes))
    findings: list[Finding] = []
    pages: list[str] = []
    with staged(Path(out)) as writer:
        jobs: list[Job] = [partial(_validate_and_write_graph, writer, site, engine, lenient)]
        jobs += [partial(_write, writer, files) for files in _site_parts(site)]
        with closing(run_jobs(jobs)) as results:
            for done, (index, result) in enumerate(results, 1):
                (pages if index else findings).extend(result)

                if progress:
                    progress(done, len(jobs))
        _write(writer, sitemap_files(vocabulary.base, pages))
    return BuildResult(Path(out), vocabulary, tuple(findings), len(pages), tuple(changes or ()))


def _validate_and_write_graph(
    writer: Writer, site: Site, engine: str, lenient: bool
) -> list[Finding]:
    """One job, as both steps need the whole graph. The pages are made meanwhile."""
    triples = all_triples(site.vocabulary)
    findings = require_valid(site.vocabulary, lenient=lenient, engine=engine, triples=triples)
    _write(writer, download_files(site, triples))
    return findings


def _site_parts(site: Site) -> list[Files]:
    """The site as independent runs of files, the slowest first. None is made until it is read."""
    schemes = site.vocabulary.schemes.values()
    concepts = list(site.vocabulary.concepts.values())
    return [
        # Search and the indexes share a worker, and so its cache of pinyin.
        chain(search_files(site), *(index_files(site, scheme) for scheme in schemes)),
        chain(general_files(site), builder_files(site), tree_files(site), change_files(site)),
        chain(*(export_files(site, scheme) for scheme in schemes)),
        *(chain(scheme_files(site, scheme), schedule_files(site, scheme)) for scheme in schemes),
        *(
            concept_files(site, concepts[start : start + _CONCEPTS_TO_A_JOB])
            for start in range(0, len(concepts), _CONCEPTS_TO_A_JOB)
        ),
    ]


def _write(writer: Writer, files: Files) -> list[str]:
    """Write the files, and return the names of the pages among them."""
    pages = []
    for name, content in files:
        writer.write(name, content)
        if name.endswith(".html"):
            pages.append(name)
    return pages
