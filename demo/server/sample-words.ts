// Invented names for the sample data.

export const FIRST_NAMES =
  'Ada Bruno Carmen Dev Elif Farid Greta Hugo Imani Jonas Keiko Lars Mira Noor Otto Priya Rosa Sven Tomás Zoé'.split(
    ' ',
  )
export const LAST_NAMES =
  "Almeida Bergström Castell Dufresne Eze Fontaine Grabowski Hale Iversen Kovač Lindqvist Müller Nakano O'Neil Pereira Quinlan Rossi Sandoval".split(
    ' ',
  )
export const COMPANY_STARTS =
  'Alder Bramble Copper Driftwood Ember Fennel Granite Harbour Juniper Kestrel Lantern Meadow Nettle Orchard Pebble Quince Rowan Saffron Thistle Willow'.split(
    ' ',
  )
export const CUSTOMER_KINDS = ['Bistro', 'Delicatessen', 'Market', 'Kitchen', 'Grocers', 'Café']
export const SUPPLIER_KINDS = ['Farms', 'Provisions', 'Imports', 'Cooperative']
export const TITLES = ['Owner', 'Buyer', 'Head Chef', 'Purchasing Manager', 'Store Manager']
export const SHIPPERS = ['Arrow Freight', 'Bluebird Couriers', 'Coastline Cargo']

/** `#` stands for a digit. */
export const PLACES = [
  {
    City: 'Portland',
    Region: 'OR',
    Country: 'USA',
    street: '### Alder Street',
    postalCode: '972##',
    phone: '(503) 555-01##',
  },
  {
    City: 'Chicago',
    Region: 'IL',
    Country: 'USA',
    street: '#### Lake Avenue',
    postalCode: '606##',
    phone: '(312) 555-01##',
  },
  {
    City: 'Toronto',
    Region: 'ON',
    Country: 'Canada',
    street: '### Maple Road',
    postalCode: 'M#V #A#',
    phone: '(416) 555-01##',
  },
  {
    City: 'Bristol',
    Region: null,
    Country: 'UK',
    street: '## Quay Lane',
    postalCode: 'BS# #QA',
    phone: '0117 496 0###',
  },
  {
    City: 'Köln',
    Region: null,
    Country: 'Germany',
    street: 'Mühlenweg ##',
    postalCode: '506##',
    phone: '0221 4710 ###',
  },
  {
    City: 'Lyon',
    Region: null,
    Country: 'France',
    street: '## rue des Tilleuls',
    postalCode: '6900#',
    phone: '04 65 71 ## ##',
  },
  {
    City: 'Göteborg',
    Region: null,
    Country: 'Sweden',
    street: 'Hamngatan ##',
    postalCode: '411 ##',
    phone: '031-390 06 ##',
  },
]

export const CATALOGUE = {
  Beverages: {
    unit: '12 bottles',
    products: ['Cold Brew Coffee', 'Elderflower Tonic', 'Ginger Beer', 'Jasmine Tea', 'Sparkling Cider'],
  },
  Bakery: {
    unit: '20 packs',
    products: ['Almond Biscotti', 'Butter Shortbread', 'Oat Crackers', 'Rye Crispbread', 'Sesame Grissini'],
  },
  Cheese: {
    unit: '2 kg',
    products: ['Aged Cheddar', 'Alpine Tomme', 'Blue Vein', 'Chèvre Log', 'Smoked Gouda'],
  },
  Condiments: {
    unit: '12 jars',
    products: ['Chilli Jam', 'Fig Chutney', 'Grain Mustard', 'Green Pesto', 'Wildflower Honey'],
  },
  Grains: {
    unit: '10 bags',
    products: ['Arborio Rice', 'Buckwheat Noodles', 'Pearl Barley', 'Red Quinoa', 'Spelt Flour'],
  },
  Seafood: {
    unit: '24 tins',
    products: ['Anchovy Fillets', 'Mackerel in Oil', 'Pickled Herring', 'Smoked Mussels', 'Tuna Belly'],
  },
}
