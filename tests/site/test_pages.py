import re
from urllib.parse import unquote

from support import BASE, Page, crawl


def test_no_link_is_broken_and_every_page_is_reached(built):
    assert set(built.out.rglob("*.html")) <= crawl(built.out)


def test_each_iri_under_the_base_has_its_page(built, graph):
    named = {term.partition("#")[0] for term in graph.all_nodes() if term.startswith(BASE)}
    assert len(named) > 1100
    assert [
        iri for iri in named if not (built.out / unquote(iri[len(BASE) :]) / "index.html").is_file()
    ] == []


def test_a_concept_page_holds_its_content_without_scripts(built):
    page = Page(built.out / "cyt150/TM1/index.html")
    for text in (
        "电工技术",
        "电工基础理论",
        "电学；磁学：宜入 O44。",
        "宜入 044",
        f"{BASE}cyt150/TM1",
        "模型翻译",
    ):
        assert text in page.text
    assert "../../cyt150/O44/index.html" in page.addresses
    assert ("link", {"rel": "canonical", "href": f"{BASE}cyt150/TM1/"}) in page.tags
    assert ("link", {"rel": "alternate", "type": "text/turtle", "href": "index.ttl"}) in page.tags
    assert "../../cyt150/TM1/index.html" in Page(built.out / "cyt150/O44/index.html").addresses


def test_children_are_in_filing_order(built):
    html = (built.out / "cyt150/T/index.html").read_text("utf-8").partition('id="narrower"')[2]
    assert re.findall(r"<code>(.*?)</code>", html)[:5] == ["T-0", "T-1", "T-6", "TB", "TD"]


def test_a_range_links_to_each_member(built):
    addresses = Page(built.out / "cyt150/F12/index.html").addresses
    assert {f"../../cyt150/{code}/index.html" for code in ("F2", "F49", "F8")} <= set(addresses)


def test_the_sitemap_lists_every_page(built):
    urls = re.findall("<loc>(.*?)</loc>", (built.out / "sitemap.xml").read_text("utf-8"))
    assert len(set(urls)) == len(list(built.out.rglob("*.html")))
    assert f"{BASE}cyt150/K92/" in urls
