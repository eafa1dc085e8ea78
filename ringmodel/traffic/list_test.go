package traffic_test

import (
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

const (
	cleanList = "from,to,circuits\nAyr,Bath,3\nBath,Cork,2\nAyr,Cork,1\n"
	threeRows = "Ayr,Bath,Cork: Ayr-Bath 3, Bath-Cork 2, Ayr-Cork 1"
	skipped   = "as titles, notes or totals"
	noHeader  = "first two columns were read as from and to"
)

// edit returns text with each old string replaced by the new one after it.
func edit(text string, oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(text) }

func headed(header string) string { return edit(cleanList, "from,to,circuits", header) }

var listForms = []form{
	{name: "clean", file: cleanList, want: threeRows},
	{name: "CRLF", file: edit(cleanList, "\n", "\r\n"), want: threeRows},
	{name: "CR", file: edit(cleanList, "\n", "\r"), want: threeRows},
	{name: "no last line end", file: strings.TrimSpace(cleanList), want: threeRows},
	{name: "semicolons", file: edit(cleanList, ",", ";"), want: threeRows},
	{name: "tabs", file: edit(cleanList, ",", "\t"), want: threeRows},
	{name: "blanks", file: edit(cleanList, ",", " "), want: threeRows},
	{name: "blanks and tabs", file: "from\tto circuits\nAyr Bath\t3\n Bath  Cork 2 \nAyr\t\tCork 1\n", want: threeRows},
	{name: "aligned with tabs", file: "from\tto\tcircuits\nAyr\t\tBath\t3\nBath\tCork\t2\nAyr\t\tCork\t\t1\n", fails: "f:2: "},
	{name: "aligned names with blanks", file: "A end     Z end     qty\nNew York  Boston    3\nBoston    Cape Cod  2\n", want: "New York,Boston,Cape Cod: New York-Boston 3, Boston-Cape Cod 2"},
	{name: "quoted names between blanks", file: "from to circuits\n\"New York\" Boston 3\n", want: "New York,Boston: New York-Boston 3"},
	{name: "unquoted name with a blank", file: "from to circuits\nAyr Bath 1\nAyr Node 2 3\n", fails: "f:3: the row has 4 cells"},
	{name: "markdown", file: "| from | to | circuits |\n|---|---|--:|\n| Ayr | Bath | 3 |\n| Bath | Cork | 2 |\n| Ayr | Cork | 1 |\n", want: threeRows},
	{name: "sep line", file: "sep=:\r\n" + edit(cleanList, ",", ":"), want: threeRows},
	{name: "sep line keeps line numbers", file: "sep=;\nfrom;to;circuits\nA;B;x\n", fails: "f:3: "},
	{name: "padded quotes", file: "\"from\", \"to\", \"circuits\"\n \"Ayr, W\" , \"\"\"B\"\"\", \"3\"\n", want: `Ayr, W,"B": Ayr, W-"B" 3`},
	{name: "stray quote", file: "from,to,circuits,note\nAyr,Bath,3,19\" rack\nBath,Cork,2,\nAyr,Cork,1,23\" rack\n", want: threeRows},
	{name: "unclosed quote", file: "from,to,circuits,note\nAyr,Bath,3,\"soon\nBath,Cork,2,\n", fails: "f:2: a quote"},
	{name: "quote closed by a later cell", file: "from,to,circuits,note\nAyr,Bath,3,\"soon\nBath,Cork,2,\"late\"\n", fails: "f:2: a quote"},
	{name: "line break in a cell", file: "from,to,circuits,note\nAyr,Bath,3,\"a\r\nb\"\nBath,Cork,x,\n", fails: "f:4: "},
	{name: "empty rows", file: "\n\nfrom,to,circuits,\n,,,\nAyr,Bath,3,\n  \nBath,Cork,2,\nAyr,Cork,1,\n,,,\n", want: threeRows},
	{name: "comments", file: "# west ring\n" + cleanList + "# end\n", want: threeRows},
	{name: "row commented out", file: cleanList + "#Ayr,Derby,4\n", want: threeRows, warns: `"#Ayr" on line 5`},
	{name: "header as a comment", file: "# " + edit(cleanList, ",", " "), want: threeRows},
	{name: "ids with a hash", file: "id,from,to\n#1,A,B\n#x2,A,C\n", want: "A,B,C: A-B 1 #1, A-C 1 #x2"},
	{name: "titles", file: "West ring, from 2027 to 2030\nExported,2026-03-01\n\n" + cleanList, want: threeRows, warns: `"West ring" on line 1 and "Exported" on line 2`},
	{name: "title over blanks", file: "Traffic from Ayr to Cork\n" + edit(cleanList, ",", " "), want: threeRows, warns: skipped},
	{name: "title with both ends over commas", file: "Circuits from A to B\n" + cleanList, want: threeRows, warns: skipped},
	{name: "dates above the header", file: "From:,2026-01-01,To:,2026-12-31\n" + cleanList, want: threeRows, warns: skipped},
	{name: "note below", file: cleanList + "Figures are provisional,,\n", want: threeRows, warns: `"Figures are provisional" on line 5`},
	{name: "lone node", file: cleanList + "Bath\n", fails: `f:5: there is no node in column "to"`},
	{name: "row with another separator", file: cleanList + "Ayr;Derby;4\n", fails: "f:5: \"Ayr;Derby;4\" is all in one cell"},
	{name: "total", file: cleanList + "Total,,6\n", want: threeRows, warns: `"Total" on line 5`},
	{name: "total in both ends", file: cleanList + "TOTAL,all,6\n", want: threeRows, warns: skipped},
	{name: "subtotals", file: "from,to,circuits\nAyr,Bath,3\nAyr Total,,3\nBath,Cork,2\nBath,Subtotal,2\nAyr,Cork,1\nGrand Total,,6\n", want: threeRows, warns: skipped},
	{name: "total without a label", file: cleanList + ",,6\n", want: threeRows, warns: `"6" on line 5`},
	{name: "quantity without ends", file: cleanList + ",,7\n", fails: "f:5: there is no node"},
	{name: "node that mentions a total", file: "from,to,circuits\nTotal Tower,Somme,2\n", want: "Total Tower,Somme: Total Tower-Somme 2"},
	{name: "joined files", file: "from,to,circuits\nAyr,Bath,3\nfrom,to,circuits\nBath,Cork,2\nAyr,Cork,1\n", want: threeRows, warns: "repeated header"},
	{name: "joined files without quantities", file: "from,to\nA,B\nfrom,to\nA,Z\n", want: "A,B,Z: A-B 1, A-Z 1", warns: "repeated header"},
	{name: "second table", file: cleanList + "to,from,qty\nAyr,Bath,1\n", fails: "f:5: a second table"},
	{name: "header alone", file: "from,to,circuits\n", want: ": ", warns: "no traffic"},
	{name: "zeros and dashes", file: "from,to,circuits\nAyr,Bath,0\nBath,Cork,–\n", want: "Ayr,Bath,Cork: ", warns: "no traffic"},
	{name: "no quantity in a row", file: cleanList + "Ayr,Derby,\n", fails: "f:5: there is no quantity"},
	{name: "spreadsheet error", file: cleanList + "Ayr,Derby,#REF!\n#N/A,Ayr,1\n", fails: "mend the formula\nf:6: \"#N/A\" is a spreadsheet's error"},
	{name: "unquoted comma", file: cleanList + "Ayr,Derby,1,200\n", fails: "f:5: the row has 4 cells"},
	{name: "to itself", file: cleanList + "Ayr,AYR,2.5\n", want: threeRows, warns: `itself: "Ayr" on line 5, with 2.5 in all`},
	{name: "spellings", file: "from,to,circuits\n Ayr ,Bath,3\nBATH,Cork\u00a0,2\nayr,\u200bcork,1\n", want: threeRows},
	{name: "accents", file: "from,to\nSe\u0300te,Le  Puy\nSÈTE,le\u00a0puy\nSete,Le Puy\n", want: "Sète,Le  Puy,Sete: Sète-Le Puy 1, Sète-Le Puy 1, Sete-Le Puy 1", warns: `"Sete" beside "Sète"`},
	{name: "wide letters", file: "from,to\nN1,B\nＮ１,C\n", want: "N1,B,C: N1-B 1, N1-C 1"},
	{name: "numbered nodes", file: "from,to,circuits\n1,2,3\n2,3,1\n3,1,2\n", want: "1,2,3: 1-2 3, 2-3 1, 3-1 2"},
	{name: "long name", file: "from,to\nA," + strings.Repeat("x", 1001), fails: "1,000 bytes"},

	{name: "source and destination", file: headed("Source,Destination,Quantity"), want: threeRows},
	{name: "A end", file: headed("A-End,Z End,No. of circuits"), want: threeRows},
	{name: "sites", file: headed("Site A,Site B,Qty"), want: threeRows},
	{name: "letters", file: headed("a,b,n"), want: threeRows},
	{name: "node 1", file: headed("node_1,node_2,demand"), want: threeRows},
	{name: "hash", file: headed("src,dst,# circuits"), want: threeRows},
	{name: "German", file: headed("Von,Nach,Anzahl"), want: threeRows},
	{name: "French", file: headed("De,À,Quantité"), want: threeRows},
	{name: "unknown ends", file: headed("Mistä,Minne,circuits"), want: threeRows, warns: noHeader},
	{name: "one end", file: "id,from,circuits\nx,Ayr,3\n", fails: `--column to=HEADING`},
	{name: "one end, with blanks in names", file: "to,circuits\nOld Town,1\nOld Port,2\nOld Town,3\n", fails: `--column from=HEADING`},
	{name: "stray bar in the header", file: edit(headed("from |o circuits"), ",", " "), want: threeRows, warns: noHeader},
	{name: "any order", file: "note,circuits,to,km,from\nx,3,Bath,40,Ayr\n,2,Cork,50,Bath\ny,1,Cork,60,Ayr\n", want: threeRows},
	{name: "index column", file: ",from,to\n0,Ayr,Bath\n1,Ayr,Cork\n", want: "Ayr,Bath,Cork: Ayr-Bath 1, Ayr-Cork 1"},
	{name: "start and end dates", file: "source,target,start,end\nAyr,Bath,May,June\n", want: "Ayr,Bath: Ayr-Bath 1"},
	{name: "two origins", file: "A site,A city,Z site\nx,y,z\n", fails: `could both be "from"`},
	{name: "two quantities", file: "from,to,qty,count\nA,B,1,2\n", fails: `could both be "circuits"`},
	{name: "tables side by side", file: "from,to,circuits,,from,to,circuits\nA,B,1,,C,D,2\n", fails: "could both be"},
	{name: "groups above", file: "Ends,,Order\n" + cleanList, want: threeRows, warns: skipped},
	{name: "units below", file: headed("from,to,traffic\n,,(circuits)"), want: threeRows},
	{name: "quantity in the upper row", file: headed("Ends,,Circuits\nfrom,to,"), want: threeRows},
	{name: "site and port below", file: "A end,,Z end,,Qty\nSite,Port,Site,Port,\nAyr,1,Bath,2,3\n", want: "Ayr,Bath: Ayr-Bath 3"},
	{name: "port and site below", file: "A end,,Z end,,Qty\nPort,Site,Port,Site,\n1,Ayr,2,Bath,3\n", want: "Ayr,Bath: Ayr-Bath 3"},
	{name: "first row in another script", file: "from,to\n東京,大阪\n★,☆\n", want: "東京,大阪,★,☆: 東京-大阪 1, ★-☆ 1"},
	{name: "first row of symbols", file: "from,to\n★,☆\n", want: "★,☆: ★-☆ 1"},

	{name: "a circuit a row", file: "from,to,km\nA,B,40\nA,B,40\n", want: "A,B: A-B 1, A-B 1"},
	{name: "unknown numbers", file: headed("from,to,2027"), fails: `--column circuits=2027 or --column note=2027`},
	{name: "unknown numbers far down", file: "from,to,extra\n" + strings.Repeat("A,B,\n", 300) + "A,B,7\n", fails: `column "extra" holds numbers`},
	{name: "bandwidth without a unit", file: headed("from,to,Bandwidth"), fails: "--unit"},
	{name: "Mbit/s below", file: headed("from,to,traffic\n,,Mbit/s"), fails: "--unit"},
	{name: "unit without traffic", file: "from,to\nA,B\n", how: ring.Reading{Unit: "2"}, fails: "no column of traffic"},
	{name: "circuits beside Mbps", file: "from,to,Mbps,circuits\nA,B,310,5\n", want: "A,B: A-B 5", warns: `"Mbps" holds traffic`},
	{name: "Mbps beside circuits", file: "from,to,Mbps,circuits\nA,B,310,5\n", how: ring.Reading{Unit: "155"}, want: "A,B: A-B 2", warns: `"circuits" is not`},
	{name: "demand as id", file: "demand,from,to\nD1,A,B\n", want: "A,B: A-B 1 D1"},
	{name: "our own plan", file: "id,from,to,rate,wavelength,slot,size,direction\n'=x,A,'-B;'+C,OC-12,1,5,4,ccw\n,A,D,OC-3,2,1,1,cw\n", want: "A,-B;+C,D: A--B;+C 1 OC-12 ccw =x, A-D 1 OC-3 cw"},

	{name: "rates", file: "from,to,rate,circuits\nA,B,oc3,2\nA,B,STM 4,1\n", want: "A,B: A-B 2 OC-3, A-B 1 STM-4"},
	{name: "rates under another heading", file: "from,to,Bandwidth\nA,B,DS3\nA,C,GigE\n", want: "A,B,C: A-B 1 DS3, A-C 1 GbE"},
	{name: "services that are no rates", file: "from,to,service\nA,B,voice\n", want: "A,B: A-B 1"},
	{name: "services that are unknown rates", file: "from,to,service\nA,B,ODU2\n", fails: `f:2: column "service": unknown rate "ODU2"`},
	{name: "line rate", file: "from,to,line rate,type\nA,B,OC-48,E1\n", want: "A,B: A-B 1 E1"},
	{name: "a rate left out", file: "from,to,rate\nA,B,E1\nA,C,\n", want: "A,B,C: A-B 1 E1, A-C 1", warns: "without a rate"},
	{name: "column per service", file: "A end,Z end,E1,No. of DS3s,STM-1 (qty),GE,Total\nA,B,4,,-,1,5\nA,C,,2,1,,3\nTotal,,4,2,1,1,8\n", want: "A,B,C: A-B 4 E1, A-B 1 GbE, A-C 2 DS3, A-C 1 STM-1", warns: skipped},
	{name: "services in a second row", file: "From,To,Circuits,\n,,E1,DS3\nA,B,4,1\n", want: "A,B: A-B 4 E1, A-B 1 DS3"},
	{name: "services in the upper row", file: ",,E1,DS3\nFrom,To,Qty,Qty\nA,B,4,1\n", want: "A,B: A-B 4 E1, A-B 1 DS3"},
	{name: "a service twice", file: ",,2026,2027\nfrom,to,E1,E1\nA,B,4,5\n", fails: "both count E1"},
	{name: "unknown service", file: "from,to,E1,STM-5\nA,B,4,5\n", fails: `unknown rate "STM-5"`},
	{name: "numbers beside services", file: "from,to,E1,Voice\nA,B,4,5\n", want: "A,B: A-B 4 E1", warns: `did not read 1 number in column "Voice"`},
	{name: "services and a quantity", file: "from,to,E1,circuits\nA,B,4,5\n", fails: "keep either"},
	{name: "no service in a row", file: "from,to,E1,E3\nA,B,4,\nA,C,,\n", want: "A,B,C: A-B 4 E1", warns: "no quantity of any service"},
	{name: "directions", file: "from,to,direction\nA,B,CW\nA,C,Anti-clockwise\nB,C,\n", want: "A,B,C: A-B 1 cw, A-C 1 ccw, B-C 1"},
	{name: "unknown direction", file: "from,to,direction\nA,B,east\n", fails: "use cw or ccw"},

	{name: "no header", file: headed(""), want: threeRows, warns: noHeader},
	{name: "no header, blanks", file: "West ring\n" + edit(headed(""), ",", " "), want: threeRows, warns: noHeader},
	{name: "no header, nodes A and B", file: "A,B,3\nB,C,2\n", want: "A,B,C: A-B 3, B-C 2", warns: noHeader},
	{name: "no header, nodes 1 and 2", file: "Node 1,Node 2,3\n", want: "Node 1,Node 2: Node 1-Node 2 3", warns: noHeader},
	{name: "no header, ends A and B", file: "A,B\nB,C\nA,C\n", want: "A,B,C: A-B 1, B-C 1, A-C 1", warns: noHeader},
	{name: "no header, rates", file: "A,B,E1,3,cw\nB,C,DS3,2,ccw\n", want: "A,B,C: A-B 3 E1 cw, B-C 2 DS3 ccw", warns: noHeader},
	{name: "no header, numbered nodes", file: "1 2 3\n2 3 1\n", want: "1,2,3: 1-2 3, 2-3 1", warns: noHeader},
	{name: "no header, two quantities", file: "Ayr,Bath,1,2\nBath,Cork,3,4\n", fails: "found no traffic"},

	{name: "both ways", file: "from,to,circuits\nA,B,2\nB,A,3\n", want: "A,B: A-B 2, B-A 3", warns: "--both-directions"},
	{name: "both ways, sum", file: "from,to,circuits\nA,B,2\nB,A,3\n", how: ring.Reading{BothDirections: "sum"}, want: "A,B: A-B 2, B-A 3"},
	{name: "both ways, max", file: "from,to,circuits\nA,B,2\nB,A,3\nA,B,2\nC,A,1\nA,C,1\nB,C,1\nC,B,2\n", how: ring.Reading{BothDirections: "max"}, want: "A,B,C: A-B 2, A-B 2, C-A 1, C-B 2"},
	{name: "both ways, other rates", file: "from,to,rate\nA,B,E1\nB,A,E3\n", want: "A,B: A-B 1 E1, B-A 1 E3"},
	{name: "unit", file: "id,from,to,traffic\nx,A,B,1.4\ny,B,A,2\nz,A,B,0.7\n", how: ring.Reading{Unit: "0.7"}, want: "A,B: A-B 3 x+y+z"},
	{name: "unit and directions", file: "from,to,traffic,dir\nA,B,1,cw\nB,A,4,ccw\nB,A,1,cw\n", how: ring.Reading{Unit: "2"}, want: "A,B: A-B 2 cw, B-A 1 cw"},
	{name: "unit and sum", file: cleanList, how: ring.Reading{Unit: "1", BothDirections: "sum"}, want: threeRows, warns: "has no effect"},
}

func TestLists(t *testing.T) { checkForms(t, listForms) }
