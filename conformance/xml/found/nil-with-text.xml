<S xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><T><Id>1</Id><N xsi:nil="true">x</N></T><T><Id>2</Id><N xsi:nil="false"/></T><T><Id>3</Id><N xsi:nil="1"/></T></S>
